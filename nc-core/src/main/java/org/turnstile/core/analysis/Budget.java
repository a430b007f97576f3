package org.turnstile.core.analysis;

import org.jspecify.annotations.Nullable;

/**
 * A limit on effort that is counted, not timed, so that equal input gives equal bounds. One unit is about the work of
 * taking one flow through one server, some tens of nanoseconds. A budget belongs to one thread.
 */
public final class Budget {
    private final @Nullable Budget whole;
    private long remaining;

    private Budget(long units, @Nullable Budget whole) {
        this.whole = whole;
        remaining = units;
    }

    public static Budget of(long units) {
        if (units < 0) {
            throw new IllegalArgumentException("a budget must be zero or more, not " + units);
        }
        return new Budget(units, null);
    }

    /** No limit but those that each analysis sets itself. */
    public static Budget unlimited() {
        return new Budget(Long.MAX_VALUE, null);
    }

    /** A part of this budget: what is taken from it is taken from this one too. */
    public Budget atMost(long units) {
        return new Budget(units, this);
    }

    /** Takes the units if that many are left. Otherwise takes nothing, and the caller must do without that work. */
    public boolean trySpend(long units) {
        if (units > remaining || (whole != null && !whole.trySpend(units))) {
            return false;
        }
        remaining -= units;
        return true;
    }

    public long remaining() {
        return whole == null ? remaining : Math.min(remaining, whole.remaining());
    }
}
