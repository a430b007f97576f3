package org.turnstile.core.network;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.turnstile.core.curve.ArrivalCurve;

/** Traffic with an arrival curve at its first server, and one path, or several for multicast. */
@AutoValue
public abstract class Flow {
    Flow() {}

    /** A flow over the servers with these indices. */
    public static Flow of(String name, ArrivalCurve arrival, int... path) {
        return new AutoValue_Flow(name, arrival, List.of(boxed(path)), 0, OptionalInt.empty());
    }

    public abstract String name();

    public abstract ArrivalCurve arrival();

    /** Complete paths. The flow is sent once along a beginning that they share. */
    public abstract List<List<Integer>> paths();

    /** The largest packet, which counts only in a store-and-forward network. */
    public abstract double maxPacket();

    /** The inlet that the flow enters by; see {@link Network.Builder#addInlet}. */
    public abstract OptionalInt inlet();

    /** With one more multicast path, written from its first server on. */
    public final Flow withPath(int... path) {
        List<List<Integer>> paths = new ArrayList<>(paths());
        paths.add(boxed(path));
        return new AutoValue_Flow(name(), arrival(), List.copyOf(paths), maxPacket(), inlet());
    }

    public final Flow withMaxPacket(double maxPacket) {
        if (!(maxPacket >= 0 && Double.isFinite(maxPacket))) {
            throw new IllegalArgumentException("a packet size must be finite and zero or more, not " + maxPacket);
        }
        return new AutoValue_Flow(name(), arrival(), paths(), maxPacket, inlet());
    }

    public final Flow withInlet(int inlet) {
        return new AutoValue_Flow(name(), arrival(), paths(), maxPacket(), OptionalInt.of(inlet));
    }

    private static List<Integer> boxed(int[] path) {
        if (path.length == 0) {
            throw new IllegalArgumentException("a path needs a server");
        }
        return Arrays.stream(path).boxed().collect(Collectors.toUnmodifiableList());
    }
}
