package org.turnstile.core.contract;

import com.google.auto.value.AutoValue;

/** One egress port of a path, and the queue that the flow uses there. */
@AutoValue
public abstract class Hop {
    Hop() {}

    public static Hop of(String port, String from, String to, int priority) {
        return new AutoValue_Hop(port, from, to, priority);
    }

    /** The port's id; on a controller, its connect point. */
    public abstract String port();

    public abstract String from();

    public abstract String to();

    /** Zero is the highest. */
    public abstract int priority();
}
