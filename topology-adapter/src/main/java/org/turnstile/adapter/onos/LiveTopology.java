package org.turnstile.adapter.onos;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.turnstile.adapter.config.Doubt;
import org.turnstile.core.topology.Topology;

/** The network as admission sees it, and what is doubtful about it. Equal networks give equal values. */
@AutoValue
public abstract class LiveTopology {
    LiveTopology() {}

    static LiveTopology of(Topology topology, List<Doubt> doubts) {
        return new AutoValue_LiveTopology(topology, List.copyOf(doubts));
    }

    /** Port ids are connect points, such as {@code of:0000000000000001/2}. */
    public abstract Topology topology();

    public abstract List<Doubt> doubts();
}
