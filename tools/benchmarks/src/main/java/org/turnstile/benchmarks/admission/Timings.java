package org.turnstile.benchmarks.admission;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.core.contract.Units;

/** The durations of some decisions. */
public final class Timings {
    private final List<Double> seconds = new ArrayList<>();

    /** Records the time since a reading of {@link System#nanoTime()}. */
    public void addSince(long start) {
        seconds.add((System.nanoTime() - start) / 1e9);
    }

    public Timings and(Timings others) {
        Timings both = new Timings();
        both.seconds.addAll(seconds);
        both.seconds.addAll(others.seconds);
        return both;
    }

    public int count() {
        return seconds.size();
    }

    /** The least duration that this share of the decisions did not exceed. There must be one. */
    double quantile(double share) {
        return seconds.stream().sorted().toList().get((int) Math.ceil(share * count()) - 1);
    }

    public String show(double share) {
        return seconds.isEmpty() ? "-" : Units.time(quantile(share));
    }
}
