package org.turnstile.core.contract;

import static org.turnstile.core.contract.InvalidRequestException.require;

import com.google.auto.value.AutoValue;

/** A token bucket: at most {@code burst + rate * t} bits in any window of t seconds. */
@AutoValue
public abstract class Bucket {
    Bucket() {}

    public static Bucket of(double rate, double burst) {
        require(Double.isFinite(rate) && rate >= 0, "traffic.rate", "must be finite and not negative");
        require(Double.isFinite(burst) && burst >= 0, "traffic.burst", "must be finite and not negative");
        return new AutoValue_Bucket(rate, burst);
    }

    public abstract double rate();

    public abstract double burst();
}
