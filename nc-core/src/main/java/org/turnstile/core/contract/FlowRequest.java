package org.turnstile.core.contract;

import static org.turnstile.core.contract.InvalidRequestException.require;

import com.google.auto.value.AutoValue;

/** A flow and the deadline asked for it. */
@AutoValue
public abstract class FlowRequest {
    FlowRequest() {}

    public static Builder builder() {
        return new AutoValue_FlowRequest.Builder().importance(0);
    }

    public abstract String id();

    /** A host's name, id or IP address, or a connect point. */
    public abstract String source();

    public abstract String destination();

    public abstract Traffic traffic();

    /** From a packet's last bit at the first switch to its last bit at the destination. Zero is refused, not invalid. */
    public abstract double deadline();

    /** When not every flow can be kept after a failure, those of higher importance are kept first. */
    public abstract int importance();

    public abstract Builder toBuilder();

    /** Builds a request and checks it. */
    @AutoValue.Builder
    public abstract static class Builder {
        Builder() {}

        public abstract Builder id(String id);

        public abstract Builder source(String source);

        public abstract Builder destination(String destination);

        public abstract Builder traffic(Traffic traffic);

        public abstract Builder deadline(double deadline);

        public abstract Builder importance(int importance);

        abstract FlowRequest autoBuild();

        public final FlowRequest build() {
            FlowRequest request = autoBuild();
            require(!request.id().isBlank(), "id", "must not be empty");
            require(
                    Double.isFinite(request.deadline()) && request.deadline() >= 0,
                    "deadline",
                    "must be finite and not negative");
            return request;
        }
    }
}
