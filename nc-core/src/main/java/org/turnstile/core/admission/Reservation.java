package org.turnstile.core.admission;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.turnstile.core.contract.Bucket;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Hop;

/** One placement of a flow: all that must be stored to bring it back, and all that must be installed to enforce it. */
@AutoValue
public abstract class Reservation {
    Reservation() {}

    public static Builder builder() {
        return new AutoValue_Reservation.Builder()
                .draining(false)
                .handedOverRate(0)
                .sharesMeter(false);
    }

    /** Unique to this placement. A flow that is changed or moved gets a new one. */
    public abstract long serial();

    /** The serial of the flow's first placement; the lower, the older. */
    public abstract long seniority();

    public abstract FlowRequest request();

    /** The id of the edge port at which the flow enters. */
    public abstract String ingress();

    /** The buckets that are enforced and analysed, by rising rate, in whole kb/s and kb. */
    public abstract List<Bucket> meter();

    public abstract List<Hop> path();

    /** Whether the flow has been released or placed anew, and this placement only waits for its last packets. */
    public abstract boolean draining();

    /**
     * Of a draining reservation: the part of its rate that its successor in the same queues accounts for. If that is
     * above zero, the old meter must stop passing packets no later than the new one starts.
     */
    public abstract double handedOverRate();

    /** Of a draining reservation: its successor keeps the same meter and queues, and so accounts for all of it. */
    public abstract boolean sharesMeter();

    public abstract Builder toBuilder();

    /** Builds a reservation. */
    @AutoValue.Builder
    public abstract static class Builder {
        Builder() {}

        public abstract Builder serial(long serial);

        public abstract Builder seniority(long seniority);

        public abstract Builder request(FlowRequest request);

        public abstract Builder ingress(String ingress);

        public abstract Builder meter(List<Bucket> meter);

        public abstract Builder path(List<Hop> path);

        public abstract Builder draining(boolean draining);

        public abstract Builder handedOverRate(double handedOverRate);

        public abstract Builder sharesMeter(boolean sharesMeter);

        abstract List<Bucket> meter();

        abstract List<Hop> path();

        abstract Reservation autoBuild();

        public final Reservation build() {
            return meter(List.copyOf(meter())).path(List.copyOf(path())).autoBuild();
        }
    }
}
