package org.turnstile.core.admission;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.turnstile.core.ledger.Ledger;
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

    /** The entries that the change adds, by serial. */
    @Memoized
    Map<Long, Entry> addedBySerial() {
        return added().stream().collect(Collectors.toMap(Entry::serial, entry -> entry));
    }

    /** Any entry as it is after the change. */
    final Entry entry(long serial) {
        Entry added = addedBySerial().get(serial);
        return added != null ? added : before().entry(serial);
    }

    /** Whether the change leaves an earlier entry as it is. */
    final boolean keeps(Entry earlier) {
        return removed().stream().noneMatch(gone -> gone.serial() == earlier.serial());
    }

    final Entry candidate() {
        return added().get(added().size() - 1);
    }
}
