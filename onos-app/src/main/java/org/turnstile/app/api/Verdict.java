package org.turnstile.app.api;

import com.google.auto.value.AutoValue;
import java.time.Instant;
import org.turnstile.core.contract.Decision;

/** A decision, with what it changed, for whom and when. */
@AutoValue
public abstract class Verdict {
    /** What became of the request. */
    public enum Kind {
        ADMITTED,
        REPLACED,
        /** The flow was already admitted with this contract. */
        UNCHANGED,
        REFUSED,
        /** Not asked for: the network changed, and the flow lost its guarantee. */
        LOST,
        /** Not asked for: a lost or failed flow was admitted again. */
        RESTORED
    }

    Verdict() {}

    public static Verdict of(Kind kind, Decision decision, String requester, Instant time) {
        return new AutoValue_Verdict(kind, decision, requester, time, 1);
    }

    public abstract Kind kind();

    public abstract Decision decision();

    public abstract String requester();

    public abstract Instant time();

    /** Among the recent decisions: how often the same request got the same answer. Otherwise one. */
    public abstract long count();

    public final boolean admitted() {
        return decision().admitted();
    }

    public final Verdict withCount(long count) {
        return new AutoValue_Verdict(kind(), decision(), requester(), time(), count);
    }
}
