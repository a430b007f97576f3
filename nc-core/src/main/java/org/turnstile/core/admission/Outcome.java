package org.turnstile.core.admission;

import com.google.auto.value.AutoValue;
import org.turnstile.core.contract.Decision;

/** A decision, and what it changes if the caller keeps it. A refusal changes nothing. */
@AutoValue
public abstract class Outcome {
    Outcome() {}

    static Outcome of(Decision decision, Change change) {
        return new AutoValue_Outcome(decision, change);
    }

    public abstract Decision decision();

    public abstract Change change();
}
