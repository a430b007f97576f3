package org.turnstile.simulator.ports;

import java.util.List;

/**
 * An egress port. Its service, maximum service and shaper count frames with their overhead.
 *
 * @param service a strict service curve, the greatest of these pieces; empty for a plain link
 * @param maxService what leaves obeys these, bit by bit, even if the service curve promises more
 * @param shaper the buckets of a greedy shaper, through which best-effort frames pass too
 * @param shapedIngress whether what enters at this port comes over a link of its rate
 */
public record PortModel(
        double rate,
        int queues,
        double processing,
        double propagation,
        double frameOverhead,
        double bestEffortFrame,
        Order order,
        List<Piece> service,
        List<Limit> maxService,
        List<Limit> shaper,
        double guaranteedDelay,
        boolean shapedIngress) {

    /** What a port may do within one queue. */
    public enum Order {
        FIFO,
        /** Any order between flows. */
        ARBITRARY,
        /** Any order at all. */
        REORDERING
    }

    /** The curve {@code rate * max(0, t - latency)}. */
    public record Piece(double rate, double latency) {}

    /** The longest that the service curve lets a busy port take over its first bits. */
    double longestTimeFor(double bits) {
        double time = Double.POSITIVE_INFINITY;
        for (Piece piece : service) {
            time = Math.min(time, piece.latency() + bits / piece.rate());
        }
        return time;
    }
}
