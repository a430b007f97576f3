package org.turnstile.core.admission;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.turnstile.core.ledger.Demand;
import org.turnstile.core.ledger.Ledger;
import org.turnstile.core.ledger.Route;
import org.turnstile.core.routing.PermittedTurns;

/** A change of the books that has been computed, and not yet checked or kept. */
@AutoValue
abstract class Trial {
    static Trial of(
            Books before,
            List<Entry> removed,
            List<Entry> added,
            Ledger ledger,
            List<Integer> touched,
            PermittedTurns turns) {
        return new AutoValue_Trial(before, removed, added, ledger, touched, turns);
    }

    abstract Books before();

    abstract List<Entry> removed();

    /** The flow being decided, if there is one, comes last. */
    abstract List<Entry> added();

    /** The load after the change. */
    abstract Ledger ledger();

    /** The ports whose arrivals, as the ledger bounds them, may have changed; upstream first. */
    abstract List<Integer> touched();

    abstract PermittedTurns turns();

    /** The route of any demand in the ledger. */
    final Route routeOf(Demand demand) {
        return added().stream()
                .filter(entry -> entry.serial() == demand.serial())
                .findAny()
                .orElseGet(() -> before().entry(demand.serial()))
                .route();
    }

    final Entry candidate() {
        return added().get(added().size() - 1);
    }
}
