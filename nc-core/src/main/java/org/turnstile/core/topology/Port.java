package org.turnstile.core.topology;

import com.google.auto.value.AutoValue;
import java.util.Map;
import java.util.Optional;

/** An egress port: one direction of a link between switches, or an edge port, where flows also enter. */
@AutoValue
public abstract class Port {
    Port() {}

    public static Builder builder() {
        return new AutoValue_Port.Builder().origins(Map.of()).meterBands(Integer.MAX_VALUE);
    }

    /** Unique and stable, since reservations name it. On a controller it is the connect point. */
    public abstract String id();

    /** The name of the port's switch. */
    public abstract String from();

    /** The name of the next switch, or for an edge port of what is attached. */
    public abstract String to();

    /** The id of the port at which the link enters the next switch; empty for an edge port. */
    public abstract Optional<String> peer();

    public abstract PortSettings settings();

    /** The origin of each figure, by its key in the topology file. */
    public abstract Map<String, Origin> origins();

    /** At an edge port: how many buckets the switch can police for a flow that enters here; zero without meters. */
    public abstract int meterBands();

    public final boolean isEdge() {
        return peer().isEmpty();
    }

    public abstract Builder toBuilder();

    /** Builds a port. */
    @AutoValue.Builder
    public abstract static class Builder {
        Builder() {}

        public abstract Builder id(String id);

        public abstract Builder from(String from);

        public abstract Builder to(String to);

        public abstract Builder peer(String peer);

        public abstract Builder settings(PortSettings settings);

        public abstract Builder origins(Map<String, Origin> origins);

        public abstract Builder meterBands(int meterBands);

        abstract Map<String, Origin> origins();

        abstract Port autoBuild();

        public final Port build() {
            return origins(Map.copyOf(origins())).autoBuild();
        }
    }
}
