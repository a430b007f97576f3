package org.turnstile.core.contract;

import com.google.auto.value.AutoValue;
import java.util.Locale;
import java.util.Optional;

/** Why a flow was refused. */
@AutoValue
public abstract class Reason {
    /** The kind of obstacle. */
    public enum Code {
        DEADLINE,
        HARMS_OTHER_FLOW,
        BUFFER,
        CAPACITY,
        NO_ROUTE,
        CONFLICT,
        UNENFORCEABLE;

        /** The spelling in JSON and tables, such as {@code harms-other-flow}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    Reason() {}

    public static Reason of(Code code, String message) {
        return new AutoValue_Reason(code, message, Optional.empty(), Optional.empty(), Optional.empty());
    }

    public abstract Code code();

    /** One sentence with the flow or port and the numbers. */
    public abstract String message();

    /** The id of the port that binds. */
    public abstract Optional<String> port();

    /** The id of the admitted flow that binds. */
    public abstract Optional<String> flow();

    public abstract Optional<Suggestion> suggestion();

    public final Reason atPort(String port) {
        return new AutoValue_Reason(code(), message(), Optional.of(port), flow(), suggestion());
    }

    public final Reason forFlow(String flow) {
        return new AutoValue_Reason(code(), message(), port(), Optional.of(flow), suggestion());
    }

    public final Reason suggesting(Suggestion suggestion) {
        return new AutoValue_Reason(code(), message(), port(), flow(), Optional.of(suggestion));
    }
}
