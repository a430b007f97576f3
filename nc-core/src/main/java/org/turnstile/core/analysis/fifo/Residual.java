package org.turnstile.core.analysis.fifo;

import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;

/**
 * What a FIFO server leaves to some of its flows: for every rate up to {@link #rate()}, a rate-latency service curve.
 *
 * <p>For any theta, {@code service(t) - cross(t - theta)} after theta is a service curve (Le Boudec and Thiran's
 * proposition on FIFO aggregates). It lies above {@code rate * (t - theta)} when theta is the horizontal deviation of
 * {@code cross + rate * t}.
 */
final class Residual {
    private final ServiceCurve service;
    private final ArrivalCurve cross;

    Residual(ServiceCurve service, ArrivalCurve cross) {
        this.service = service;
        this.cross = cross;
    }

    /** The highest rate on offer; zero if there is none. */
    double rate() {
        if (service.sustainedRate() == Double.POSITIVE_INFINITY) {
            return Double.POSITIVE_INFINITY;
        }
        return Math.max(0, service.sustainedRate() - cross.sustainedRate());
    }

    /** A latency that goes with every rate on offer. */
    double latency() {
        double full = service.sustainedRate();
        if (full == Double.POSITIVE_INFINITY || rate() == 0) {
            return service.deadline();
        }
        return service.latencyAt(full) + cross.burst(cross.pieces() - 1) / full;
    }

    double latencyAt(double rate) {
        if (rate > rate()) {
            return Double.POSITIVE_INFINITY;
        }
        return Math.min(latency(), cross.plus(ArrivalCurve.tokenBucket(rate, 0)).horizontalDeviation(service));
    }

    /** The curve of the flows when they leave. Each bucket takes the service curve of its own rate. */
    ArrivalCurve output(ArrivalCurve input) {
        ArrivalCurve output = ArrivalCurve.UNBOUNDED;
        for (int piece = 0; piece < input.pieces(); piece++) {
            double rate = Math.min(input.rate(piece), rate());
            output = output.min(
                    ArrivalCurve.tokenBucket(rate, input.burstAt(rate)).shift(latencyAt(rate)));
        }
        return output;
    }
}
