package org.turnstile.planner;

import java.io.PrintWriter;

/** Says how far a long run has come, at most once a second. A short run says nothing. */
final class Progress {
    private static final long INTERVAL_NANOS = 1_000_000_000L;

    private final PrintWriter err;
    private final int total;
    private long lastReport = System.nanoTime();

    Progress(PrintWriter err, int total) {
        this.err = err;
        this.total = total;
    }

    void report(int decided, int admitted) {
        if (System.nanoTime() - lastReport >= INTERVAL_NANOS) {
            lastReport = System.nanoTime();
            err.println("turnstile: decided " + decided + " of " + total + ", admitted " + admitted);
        }
    }
}
