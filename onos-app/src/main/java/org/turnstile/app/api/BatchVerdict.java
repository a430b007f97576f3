package org.turnstile.app.api;

import com.google.auto.value.AutoValue;
import java.util.List;

/** The answer to an all-or-nothing batch. */
@AutoValue
public abstract class BatchVerdict {
    BatchVerdict() {}

    public static BatchVerdict of(List<Verdict> verdicts) {
        return new AutoValue_BatchVerdict(List.copyOf(verdicts));
    }

    /** One per flow, in order, if all were admitted. Otherwise only the first refusal, and nothing was reserved. */
    public abstract List<Verdict> verdicts();

    public final boolean admitted() {
        return verdicts().stream().allMatch(Verdict::admitted);
    }
}
