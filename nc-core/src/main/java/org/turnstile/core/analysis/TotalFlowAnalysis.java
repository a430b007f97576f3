package org.turnstile.core.analysis;

import java.util.List;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * Total flow analysis with line shaping (TFA++): bounds the delay of each server for the sum of its flows, and adds
 * these along a path. A FIFO server's delay is the horizontal deviation, and any other's the busy period, which makes
 * this the additive bound of Schmitt, Gollan, Bondorf and Martinovic, "Pay bursts only once holds for (some) non-FIFO
 * systems", section 3.2.
 *
 * <p>It is valid for every network. It takes one pass over all flows and servers, once, and draws on no budget.
 */
public final class TotalFlowAnalysis implements Analysis {
    private final Network network;
    private final Lazy<HopBounds> hops;
    private final Lazy<AggregateSearch> aggregates;

    public TotalFlowAnalysis(Network network) {
        this.network = network;
        hops = new Lazy<>(() -> new HopBounds(network));
        aggregates = new Lazy<>(() -> new AggregateSearch(network, hops.get()));
    }

    @Override
    public String name() {
        return "tfa";
    }

    public Network network() {
        return network;
    }

    /** The delay of any flow at a server; zero if it has none. */
    public double serverDelay(int server) {
        List<Visit> visits = network.visitsAt(server);
        return visits.isEmpty() ? 0 : hops().delay(visits.get(0));
    }

    /** The curve of all that leaves a server, before any line shapes it. */
    public ArrivalCurve serverOutput(int server) {
        ServiceCurve service = network.server(server).service().minus(network.largestPacketAt(server));
        return hops().total(server).deconvolve(service).min(hops().outputLimit(server));
    }

    /** The curve of one flow where it enters a server. */
    public ArrivalCurve entering(Visit visit) {
        return hops().entering(visit);
    }

    /** The curve of some flows together where they enter one server, with the shaping of lines and inlets. */
    public ArrivalCurve entering(List<Visit> visits) {
        return hops().entering(visits);
    }

    /** What flows that come the same way obey together, whatever their own curves. */
    public ArrivalCurve limit(Inflow inflow) {
        return hops().limit(inflow);
    }

    @Override
    public double delay(int flow, Budget budget) {
        double worst = 0;
        for (List<Visit> route : network.routes(flow)) {
            worst = Math.max(worst, delayOver(route));
        }
        return worst;
    }

    @Override
    public ArrivalCurve output(int flow, int path, Budget budget) {
        List<Visit> route = network.routes(flow).get(path);
        Visit last = route.get(route.size() - 1);
        return hops().leaving(last).min(hops().outputLimit(last.server()));
    }

    @Override
    public double serverBacklog(int server, Budget budget) {
        return hops().backlog(server, hops().total(server));
    }

    double delayOver(List<Visit> stretch) {
        double sum = 0;
        for (Visit visit : stretch) {
            sum += hops().delay(visit);
        }
        return sum;
    }

    /** Kept here so that all analyses of a network share it. */
    AggregateSearch aggregates() {
        return aggregates.get();
    }

    HopBounds hops() {
        return hops.get();
    }
}
