package org.turnstile.core.admission;

import com.google.auto.value.AutoValue;
import org.turnstile.core.contract.Hop;

/** The worst case at one hop. A flow's bound is the sum of these, or less where a costlier analysis proved it. */
@AutoValue
public abstract class HopAccount {
    HopAccount() {}

    static HopAccount of(Hop hop, double processing, double queueing, double propagation) {
        return new AutoValue_HopAccount(hop, processing, queueing, propagation);
    }

    public abstract Hop hop();

    /** The switch's processing delay, and the port's guaranteed-delay element if it has one. */
    public abstract double processing();

    /** Waiting, blocking and the frame's own transmission. */
    public abstract double queueing();

    public abstract double propagation();
}
