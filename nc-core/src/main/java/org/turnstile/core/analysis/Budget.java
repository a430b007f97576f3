package org.turnstile.core.analysis;

/**
 * A limit on effort that is counted, not timed, so that equal input gives equal bounds. One unit is about the work of
 * taking one flow through one server, some tens of nanoseconds. A budget belongs to one thread.
 */
public final class Budget {
    private long remaining;

    private Budget(long units) {
        remaining = units;
    }

    public static Budget of(long units) {
        if (units < 0) {
            throw new IllegalArgumentException("a budget must be zero or more, not " + units);
        }
        return new Budget(units);
    }

    /** No limit but those that each analysis sets itself. */
    public static Budget unlimited() {
        return new Budget(Long.MAX_VALUE);
    }

    /** Takes the units if that many are left. Otherwise takes nothing, and the caller must do without that work. */
    public boolean trySpend(long units) {
        if (units > remaining) {
            return false;
        }
        remaining -= units;
        return true;
    }

    public long remaining() {
        return remaining;
    }
}
