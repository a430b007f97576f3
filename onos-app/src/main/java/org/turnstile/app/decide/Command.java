package org.turnstile.app.decide;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.turnstile.app.api.FlowSpec;

/** A change that any node asks of the leader. It takes effect whole or not at all. */
@AutoValue
public abstract class Command {
    /** What is asked. */
    public enum Kind {
        ADMIT,
        REPLACE,
        ADMIT_OR_REPLACE,
        RELEASE,
        MARK_AT_RISK
    }

    Command() {}

    public static Command of(
            Kind kind, List<FlowSpec> specs, boolean batch, List<String> ids, String cause, String risk) {
        return new AutoValue_Command(kind, List.copyOf(specs), batch, List.copyOf(ids), cause, risk);
    }

    public static Command placing(Kind kind, List<FlowSpec> specs, boolean batch) {
        return of(kind, specs, batch, List.of(), "", "");
    }

    public static Command releasing(List<String> ids) {
        return of(Kind.RELEASE, List.of(), false, ids, "", "");
    }

    /** An empty risk takes back the mark of this cause. */
    public static Command marking(List<String> ids, String cause, String risk) {
        return of(Kind.MARK_AT_RISK, List.of(), false, ids, cause, risk);
    }

    public abstract Kind kind();

    public abstract List<FlowSpec> specs();

    /** Whether an invalid spec is named by its index. */
    public abstract boolean batch();

    public abstract List<String> ids();

    public abstract String cause();

    public abstract String risk();
}
