package org.turnstile.core.topology;

import com.google.auto.value.AutoValue;

/** One piece of an operator's convex service curve: {@code rate * max(0, t - latency)}. */
@AutoValue
public abstract class RateLatency {
    RateLatency() {}

    public static RateLatency of(double rate, double latency) {
        if (!(Double.isFinite(rate) && rate > 0 && Double.isFinite(latency) && latency >= 0)) {
            throw new IllegalArgumentException(
                    "service: a piece needs a rate above zero and a latency of zero or more");
        }
        return new AutoValue_RateLatency(rate, latency);
    }

    public abstract double rate();

    public abstract double latency();
}
