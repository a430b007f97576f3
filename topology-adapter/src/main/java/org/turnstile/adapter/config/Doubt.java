package org.turnstile.adapter.config;

import com.google.auto.value.AutoValue;
import java.util.Locale;
import org.turnstile.adapter.text.SafeText;

/** Something about a topology that makes its guarantees doubtful, or keeps a part of it from being used. */
@AutoValue
public abstract class Doubt {
    /** What is in doubt. */
    public enum Kind {
        RATE_UNKNOWN,
        RATE_REPORTED,
        RATE_MISMATCH,
        NO_METERS,
        ANNOTATION,
        LINK_UNUSED,
        NAME,
        CONFIG_UNUSED;

        /** Such as {@code rate-reported}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    Doubt() {}

    public static Doubt of(Kind kind, String subject, String message) {
        return new AutoValue_Doubt(kind, subject, message);
    }

    public abstract Kind kind();

    /** The switch, port or host. */
    public abstract String subject();

    /** What is doubtful, and what to do about it. */
    public abstract String message();

    /** One line that is safe to print. */
    @Override
    public final String toString() {
        return SafeText.of(subject() + ": " + message());
    }
}
