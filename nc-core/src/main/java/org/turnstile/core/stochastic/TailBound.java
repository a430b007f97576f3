package org.turnstile.core.stochastic;

import com.google.auto.value.AutoValue;
import java.util.Map;

/** A delay that is exceeded with probability at most epsilon, or the reason why none was found. */
@AutoValue
public abstract class TailBound {
    TailBound() {}

    static TailBound of(double delay, String method, Map<String, Double> witness) {
        return new AutoValue_TailBound(delay, method, Map.copyOf(witness));
    }

    static TailBound none(String reason) {
        return of(Double.POSITIVE_INFINITY, reason, Map.of());
    }

    /** Infinite if there is no bound. */
    public abstract double delay();

    /** The analysis that gave the bound or, without a bound, the obstacle. */
    public abstract String method();

    /** The free parameters at which the bound is reached, by name. */
    public abstract Map<String, Double> witness();

    public final boolean exists() {
        return Double.isFinite(delay());
    }
}
