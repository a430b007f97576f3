package org.turnstile.core.stochastic;

import java.util.List;
import org.turnstile.core.contract.Bucket;
import org.turnstile.core.contract.StatisticalTerms.Dependence;

/**
 * How far back the past matters to a queue: to the start of its busy period, from there to the start of the busy period
 * of a queue that feeds it, and so on. That age exceeds {@code base + scale * z} with probability at most e^(−z).
 *
 * <p>The bound is crude, and can afford to be: only its logarithm enters a delay.
 */
public final class Horizon {
    static final Horizon ENDLESS = new Horizon(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    private final double base;
    private final double scale;

    private Horizon(double base, double scale) {
        this.base = base;
        this.scale = scale;
    }

    /**
     * A busy period of n to n + 1 steps needs either an earlier queue's age at its start to exceed the quantile of
     * z + n − n₀, or the sources to fill the link from there on. The step is such that both fall by the factor e with
     * each n, and n₀ such that they start at e^(−z).
     */
    static Horizon after(List<Horizon> earlier, double transit, double theta, double sigma, double rho, double rate) {
        double base =
                transit + earlier.stream().mapToDouble(each -> each.base).max().orElse(0);
        double scale = earlier.stream().mapToDouble(each -> each.scale).max().orElse(0);
        double step = (1 / theta + rho * scale) / (rate - rho);
        double period = (sigma + rho * (step + base)) / (rate - rho) + step;
        return new Horizon(base + period + (scale + step) * Math.log(3.0 * (earlier.size() + 1)), scale + step);
    }

    /**
     * The level at which {@link QueueTail#limits} must hold, in all the queues that lead to this one, so that at most
     * epsilon of a flow's packets miss them. Infinite if none will do.
     *
     * <p>Half of epsilon goes to the horizon, and half to the queues within it. Packets may crowd into the bad times,
     * but by no more than their meter allows, whatever they depend on. A flow that may send less than its model allows
     * could send only then, so it must be independent.
     */
    public double level(Source flow, double epsilon, int queues) {
        if (flow.maySendLess() && flow.dependence() != Dependence.INDEPENDENT) {
            return Double.POSITIVE_INFINITY;
        }
        Bucket sustained = flow.meter().get(0);
        double window = 3 * span(flow, epsilon) + sustained.burst() / sustained.rate();
        return exponent(flow, epsilon) + Math.log(queues * window);
    }

    /** The horizon in seconds. The level covers a flow's delay only up to this. */
    public double span(Source flow, double epsilon) {
        return Math.max(1, base + scale * exponent(flow, epsilon));
    }

    private static double exponent(Source flow, double epsilon) {
        double mostPackets = 2 * flow.meter().get(0).rate() / flow.minPacket();
        double meanPackets = flow.model().meanRate() / flow.model().maxPacket();
        return Math.log(2 * Math.max(1, mostPackets / meanPackets) / epsilon);
    }
}
