package org.turnstile.core.admission;

import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.Optional;
import org.turnstile.core.contract.Decision;

/** How a {@link Placement} ended. */
@AutoValue
abstract class Result {
    static Result placed(Decision decision, Books after, List<Entry> written) {
        return new AutoValue_Result(decision, Optional.of(after), written);
    }

    static Result refused(Decision decision) {
        return new AutoValue_Result(decision, Optional.empty(), List.of());
    }

    abstract Decision decision();

    /** The books with the flow in them, if it was placed. */
    abstract Optional<Books> books();

    /** The flow's new entry, after its draining predecessor if it had one. */
    abstract List<Entry> written();
}
