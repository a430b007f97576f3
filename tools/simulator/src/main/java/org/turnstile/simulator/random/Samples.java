package org.turnstile.simulator.random;

import java.util.Arrays;

/** Measured delays. A packet that was lost has an infinite one. */
public final class Samples {
    private double[] values = new double[64];
    private int count;

    void add(double value) {
        if (count == values.length) {
            values = Arrays.copyOf(values, 2 * count);
        }
        values[count++] = value;
    }

    public int count() {
        return count;
    }

    public long countAbove(double limit) {
        return Arrays.stream(values, 0, count).filter(value -> value > limit).count();
    }

    /** The least sample that at most the given share of samples exceeds. */
    public double quantile(double share) {
        Arrays.sort(values, 0, count);
        return values[count - 1 - (int) (share * count)];
    }
}
