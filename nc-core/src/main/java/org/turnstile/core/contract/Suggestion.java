package org.turnstile.core.contract;

import com.google.auto.value.AutoValue;
import java.util.OptionalDouble;

/** The nearest requests that would pass. Each value stands alone: change that one field and keep the others. */
@AutoValue
public abstract class Suggestion {
    Suggestion() {}

    public static Suggestion of(OptionalDouble deadline, OptionalDouble rate, OptionalDouble burst) {
        return new AutoValue_Suggestion(deadline, rate, burst);
    }

    public abstract OptionalDouble deadline();

    /** The rate of the sustained bucket. */
    public abstract OptionalDouble rate();

    /** The burst of the sustained bucket. */
    public abstract OptionalDouble burst();
}
