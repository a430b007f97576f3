package org.turnstile.core.analysis;

import java.util.List;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Server;
import org.turnstile.core.network.Visit;

/**
 * Separated flow analysis (SFA): subtracts the cross traffic at each server, and convolves what is left. It is the
 * "straightforward analysis" of Schmitt, Zdarsky and Martinovic, "Improving performance bounds in feed-forward networks
 * by paying multiplexing only once". A shaper that a flow has to itself enters with its whole curve, so that reshaping a
 * flow to its own arrival curve is free.
 *
 * <p>It is valid for every network. The cost is linear in the flows at the servers of the path.
 */
public final class SeparatedFlowAnalysis extends ServiceCurveAnalysis {
    /** The textbook form, which bounds the output of each cross flow on its own. */
    public SeparatedFlowAnalysis(TotalFlowAnalysis total) {
        super(total, false);
    }

    private SeparatedFlowAnalysis(TotalFlowAnalysis total, boolean aggregates) {
        super(total, aggregates);
    }

    /** The form that bounds cross traffic as aggregates, at the cost of {@link PmooAnalysis}. */
    public static SeparatedFlowAnalysis withAggregateBounds(TotalFlowAnalysis total) {
        return new SeparatedFlowAnalysis(total, true);
    }

    @Override
    public String name() {
        return "sfa";
    }

    @Override
    ServiceCurve service(List<Visit> stretch, CrossTraffic cross, int depth) {
        return concatenate(stretch, cross, depth, false);
    }

    @Override
    double delayInOrder(ArrivalCurve arrival, List<Visit> stretch, Budget budget) {
        ArrivalCurve shapers = ArrivalCurve.UNBOUNDED;
        for (Visit visit : stretch) {
            if (isOwnShaper(visit)) {
                shapers = shapers.min(network.server(visit.server()).shaperService());
            }
        }
        ServiceCurve rest = ask((cross, depth) -> concatenate(stretch, cross, depth, true), ServiceCurve.ZERO, budget);
        return arrival.horizontalDeviation(rest, shapers);
    }

    private ServiceCurve concatenate(List<Visit> stretch, CrossTraffic cross, int depth, boolean withoutOwnShapers) {
        ServiceCurve all = ServiceCurve.delay(0);
        for (int hop = 0; hop < stretch.size(); hop++) {
            Visit visit = stretch.get(hop);
            ServiceCurve service = network.server(visit.server()).service();
            // Only the flow's own packets must be whole before they go on.
            double packet = hop + 1 < stretch.size() ? network.packet(visit.flow()) : 0;
            if (withoutOwnShapers && isOwnShaper(visit)) {
                all = all.shift(packet == 0 ? 0 : packet / service.sustainedRate());
            } else {
                all = all.convolve(
                        cross.leftOver(service, List.of(visit), depth).minus(packet));
            }
        }
        return all;
    }

    private boolean isOwnShaper(Visit visit) {
        return network.server(visit.server()).kind() == Server.Kind.SHAPER
                && network.visitsAt(visit.server()).size() == 1;
    }
}
