package org.turnstile.simulator.servers;

import java.util.List;

/**
 * Serves exactly a convex strict service curve in each busy period, and at full line rate from {@code hurryAt} on.
 * Hoarding and then flushing is what makes the largest bursts downstream.
 */
public record LazyPace(List<Segment> curve, double lineRate, double hurryAt) implements Pace {
    /** The curve is the maximum of these rate-latency functions. */
    public record Segment(double rate, double latency) {}

    @Override
    public double start(double now, double busySince) {
        return Math.max(now, Math.min(hurryAt, busySince + timeToServe(0)));
    }

    @Override
    public double finish(double start, double sentBefore, double size) {
        double lazily = timeToServe(sentBefore + size) - timeToServe(sentBefore);
        return start + (start >= hurryAt ? Math.min(lazily, size / lineRate) : lazily);
    }

    private double timeToServe(double bits) {
        double least = Double.POSITIVE_INFINITY;
        for (Segment segment : curve) {
            least = Math.min(least, segment.latency() + bits / segment.rate());
        }
        return least;
    }
}
