package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Visit;

/**
 * Pay multiplexing only once (Schmitt, Zdarsky and Martinovic, "Improving performance bounds in feed-forward networks by
 * paying multiplexing only once", theorem 5, for any number of servers): a cross flow's burst is paid once for all the
 * servers that it shares with the path. One that leaves and rejoins counts as a new flow.
 *
 * <p>It is valid for every network. The service curve costs time linear in the flows at the servers of the path, and
 * about quadratic in the pieces where curves have several. Following aggregates upstream can cost exponential time, so
 * it goes only as deep as a fixed amount of work allows.
 */
public final class PmooAnalysis extends ServiceCurveAnalysis {
    /** The full form, with PMOO output bounds on aggregates of cross traffic. */
    public PmooAnalysis(TotalFlowAnalysis total) {
        super(total, true);
    }

    private PmooAnalysis(TotalFlowAnalysis total, boolean aggregates) {
        super(total, aggregates);
    }

    /** The cheap form, which bounds the output of each cross flow on its own. */
    public static PmooAnalysis withFlowBounds(TotalFlowAnalysis total) {
        return new PmooAnalysis(total, false);
    }

    @Override
    public String name() {
        return "pmoo";
    }

    @Override
    ServiceCurve service(List<Visit> stretch, CrossTraffic cross, int depth) {
        List<List<Visit>> alone = new ArrayList<>();
        stretch.forEach(visit -> alone.add(List.of(visit)));
        int last = stretch.get(stretch.size() - 1).server();
        return cross.leftOver(alone, network.server(last).service(), depth);
    }
}
