package org.turnstile.sandbox.system;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Waits by polling. */
public final class Patience {
    private static final long LONGEST_PAUSE_MILLIS = 250;

    private Patience() {}

    /** Whether the condition came true in time. */
    public static boolean until(Duration limit, BooleanSupplier condition) {
        long end = System.nanoTime() + limit.toNanos();
        for (long pause = 5; !condition.getAsBoolean(); pause = Math.min(LONGEST_PAUSE_MILLIS, pause * 3 / 2)) {
            if (System.nanoTime() - end > 0) {
                return false;
            }
            pause(Duration.ofMillis(pause));
        }
        return true;
    }

    public static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SandboxException("interrupted");
        }
    }
}
