package org.turnstile.core.contract;

import com.google.auto.value.AutoValue;

/** A proven end-to-end delay, and the analysis that proved it. */
@AutoValue
public abstract class Bound {
    Bound() {}

    public static Bound of(double delay, String method) {
        return new AutoValue_Bound(delay, method);
    }

    public abstract double delay();

    public abstract String method();
}
