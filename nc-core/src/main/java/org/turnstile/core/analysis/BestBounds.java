package org.turnstile.core.analysis;

import java.util.List;
import org.turnstile.core.contract.Bound;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.network.Network;

/** The least of the bounds that several analyses give for one network. Safe to use from several threads. */
public final class BestBounds {
    /** A later analysis gets the credit only for a gain that is more than rounding. */
    private static final double REAL_GAIN = 1 - 1e-12;

    private final Network network;
    private final List<Analysis> analyses;

    /** Combines analyses of this network, given cheapest first. */
    public BestBounds(Network network, List<Analysis> analyses) {
        this.network = network;
        this.analyses = List.copyOf(analyses);
    }

    /** Whether any of the analyses is valid for a flow. */
    public boolean appliesTo(int flow) {
        return analyses.stream().anyMatch(analysis -> analysis.appliesTo(flow));
    }

    /** The least delay bound that the budget buys, and the analysis that gave it. */
    public Bound delay(int flow, Budget budget) {
        return delay(flow, 0, budget);
    }

    /** As {@link #delay(int, Budget)}, but content with the first bound that is at most the target. */
    public Bound delay(int flow, double target, Budget budget) {
        double least = Double.POSITIVE_INFINITY;
        String method = analyses.get(0).name();
        for (Analysis analysis : analyses) {
            if (analysis.appliesTo(flow)) {
                double delay = checked(analysis.delay(flow, budget), analysis);
                if (delay < least * REAL_GAIN || (delay <= target && delay < least)) {
                    least = delay;
                    method = analysis.name();
                }
                if (least <= target) {
                    break;
                }
            }
        }
        return Bound.of(least, method);
    }

    /** The least bound on a flow's data in the network, given a bound on its delay. */
    public double backlog(int flow, double delay, Budget budget) {
        double least = network.flow(flow).arrival().valueAt(delay);
        for (Analysis analysis : analyses) {
            if (analysis.appliesTo(flow)) {
                least = Math.min(least, checked(analysis.backlog(flow, budget), analysis));
            }
        }
        return least;
    }

    /** The least arrival curve of a flow at the end of one of its paths, given a bound on its delay. */
    public ArrivalCurve output(int flow, int path, double delay, Budget budget) {
        ArrivalCurve least = network.flow(flow).arrival().shift(delay);
        for (Analysis analysis : analyses) {
            if (analysis.appliesTo(flow)) {
                least = least.min(analysis.output(flow, path, budget));
            }
        }
        return least;
    }

    /** The least bound on the data that a server holds. */
    public double serverBacklog(int server, Budget budget) {
        double least = Double.POSITIVE_INFINITY;
        for (Analysis analysis : analyses) {
            least = Math.min(least, checked(analysis.serverBacklog(server, budget), analysis));
        }
        return least;
    }

    private static double checked(double bound, Analysis analysis) {
        if (!(bound >= 0)) {
            throw new ArithmeticException(analysis.name() + " gave the bound " + bound);
        }
        return bound;
    }
}
