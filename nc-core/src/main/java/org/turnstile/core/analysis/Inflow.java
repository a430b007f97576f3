package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/** Flows that reach a server the same way: from one server, by one inlet, or each from a source of its own. */
public final class Inflow {
    private final int from;
    private final List<Visit> visits = new ArrayList<>();

    private Inflow(int from) {
        this.from = from;
    }

    /** Sorts visits to one server by the way they come, keeping their order. */
    public static List<Inflow> split(Network network, List<Visit> visits) {
        Map<Integer, Inflow> byOrigin = new LinkedHashMap<>();
        for (Visit visit : visits) {
            int from = visit.previousServer();
            int origin =
                    from >= 0 ? from : -2 - network.flow(visit.flow()).inlet().orElse(-1);
            byOrigin.computeIfAbsent(origin, key -> new Inflow(from)).visits.add(visit);
        }
        return new ArrayList<>(byOrigin.values());
    }

    /** The server that they come from; -1 if they enter the network here. */
    public int from() {
        return from;
    }

    public List<Visit> visits() {
        return visits;
    }

    /** The same flows at the server that they come from, which they must have. */
    List<Visit> previousVisits() {
        List<Visit> earlier = new ArrayList<>(visits.size());
        visits.forEach(visit -> earlier.add(Objects.requireNonNull(visit.previous())));
        return earlier;
    }
}
