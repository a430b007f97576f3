package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;

/** The choices of analysis that users have. */
public enum Method {
    /** Every analysis, cheapest first. */
    BEST,
    TFA,
    SFA,
    PMOO,
    TREE;

    /** Prepares the analyses for a network; the work is done when a bound is asked for. */
    public BestBounds on(Network network) {
        return on(new TotalFlowAnalysis(network));
    }

    /** The same, for a caller who also reads the total flow analysis that all others start from. */
    public BestBounds on(TotalFlowAnalysis total) {
        return new BestBounds(total.network(), analyses(total));
    }

    private List<Analysis> analyses(TotalFlowAnalysis total) {
        switch (this) {
            case TFA:
                return List.of(total);
            case SFA:
                return List.of(new SeparatedFlowAnalysis(total));
            case PMOO:
                return List.of(new PmooAnalysis(total));
            case TREE:
                return List.of(new TreeAnalysis(total));
            default:
                return all(total);
        }
    }

    private static List<Analysis> all(TotalFlowAnalysis total) {
        List<Analysis> all = new ArrayList<>(List.of(total));
        if (treeKnowsAll(total.network())) {
            all.add(new TreeAnalysis(total));
            return all;
        }
        all.add(new SeparatedFlowAnalysis(total));
        all.add(PmooAnalysis.withFlowBounds(total));
        all.add(new TreeAnalysis(total));
        all.add(new PmooAnalysis(total));
        all.add(SeparatedFlowAnalysis.withAggregateBounds(total));
        return all;
    }

    /** Whether a network has nothing that the tree algorithm ignores, so that SFA and PMOO cannot do better. */
    private static boolean treeKnowsAll(Network network) {
        return !network.storeAndForward()
                && network.inlets().isEmpty()
                && network.flows().stream().allMatch(flow -> flow.arrival().pieces() == 1)
                && network.servers().stream()
                        .allMatch(server -> server.multiplexing() == Multiplexing.ARBITRARY
                                && server.service().pieces() == 1
                                && !server.shapingCurve().isBounded()
                                && server.maximumService().isEmpty()
                                && Double.isInfinite(server.capacity()));
    }
}
