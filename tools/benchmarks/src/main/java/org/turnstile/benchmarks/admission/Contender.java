package org.turnstile.benchmarks.admission;

import java.util.Locale;
import java.util.Optional;

/** The systems of the comparison. */
enum Contender {
    TURNSTILE,
    /** Never moves an admitted flow. */
    TURNSTILE_NO_MOVES,
    /** With the budgets that it ships. */
    CHAMELEON,
    /** With the best budgets found for the scenario. */
    CHAMELEON_TUNED,
    /** Likewise, and relieved of the host's uplink, which Turnstile's model leaves out. */
    CHAMELEON_NO_UPLINK,
    SILO;

    /** Present for the variants of Chameleon. */
    Optional<Budgets> budgets(Network network, Workload workload) {
        return switch (this) {
            case CHAMELEON -> Optional.of(Budgets.SHIPPED);
            case CHAMELEON_TUNED ->
                Optional.of(BestBudgets.of(network, workload).withUplink());
            case CHAMELEON_NO_UPLINK ->
                Optional.of(BestBudgets.of(network, workload).withoutUplink());
            case TURNSTILE, TURNSTILE_NO_MOVES, SILO -> Optional.empty();
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
