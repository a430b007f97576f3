package org.turnstile.core.contract;

import com.google.auto.value.AutoValue;
import java.util.Optional;
import java.util.OptionalDouble;

/** A proven end-to-end delay, and the analysis that proved it. */
@AutoValue
public abstract class Bound {
    Bound() {}

    /** A bound that holds for every packet that the meter passes. */
    public static Bound of(double delay, String method) {
        return new AutoValue_Bound(delay, method, OptionalDouble.empty(), OptionalDouble.empty());
    }

    /** A bound that a packet misses, by being late or lost, with probability at most epsilon. */
    public static Bound statistical(double delay, String method, double epsilon, OptionalDouble deterministic) {
        return new AutoValue_Bound(delay, method, OptionalDouble.of(epsilon), deterministic);
    }

    public abstract double delay();

    public abstract String method();

    /** Present if the guarantee is statistical. */
    public abstract OptionalDouble epsilon();

    /**
     * For a statistical flow: the worst case that follows from the meters alone, if there is one under today's load.
     * It is never below {@link #delay()}, and later admissions need not preserve it.
     */
    public abstract OptionalDouble deterministic();

    /** The condition on which a statistical guarantee rests, to be shown with it. */
    public final Optional<String> caveat() {
        return epsilon().isPresent()
                ? Optional.of("epsilon depends on the declared model: it holds only while this flow and the statistical"
                        + " flows it meets follow their models and are as independent as declared")
                : Optional.empty();
    }
}
