package org.turnstile.benchmarks.admission;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.core.contract.Units;

/** The durations of some decisions. */
final class Timings {
    private final List<Double> seconds = new ArrayList<>();

    /** Records the time since a reading of {@link System#nanoTime()}. */
    void addSince(long start) {
        seconds.add((System.nanoTime() - start) / 1e9);
    }

    Timings and(Timings others) {
        Timings both = new Timings();
        both.seconds.addAll(seconds);
        both.seconds.addAll(others.seconds);
        return both;
    }

    int count() {
        return seconds.size();
    }

    /** The least duration that this share of the decisions did not exceed. There must be one. */
    double quantile(double share) {
        return seconds.stream().sorted().toList().get((int) Math.ceil(share * count()) - 1);
    }

    String show(double share) {
        return seconds.isEmpty() ? "-" : Units.time(quantile(share));
    }
}
