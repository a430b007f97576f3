package org.turnstile.core.admission;

import java.util.function.BiPredicate;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.contract.Bound;
import org.turnstile.core.ledger.Demand;

/** Bounds the statistical flows that a change can affect. It knows no statistical analysis, so it proves none. */
final class StatisticalCheck {
    /** The work that one decision may spend here, in the units of {@link Budget}. */
    static final long EFFORT = 2_000_000;

    private StatisticalCheck() {}

    /**
     * Gives the receiver a bound for each statistical flow that the trial can affect, the flow being decided first,
     * until it returns false. A flow without a bound gets an infinite one.
     *
     * @return whether the receiver accepted them all
     */
    static boolean prove(Trial trial, Budget budget, BiPredicate<Demand, Bound> receiver) {
        return trial.added().stream()
                .map(Entry::demand)
                .filter(Demand::isStatistical)
                .allMatch(demand -> receiver.test(demand, Bound.of(Double.POSITIVE_INFINITY, Audit.TOTAL_FLOW)));
    }
}
