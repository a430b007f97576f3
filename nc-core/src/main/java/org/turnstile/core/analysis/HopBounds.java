package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;
import org.turnstile.core.network.Visit;

/** The bounds at each server on its own, found in one pass downstream. Every other analysis starts from them. */
final class HopBounds {
    private final Network network;
    private final ArrivalCurve[] leaving;
    private final double[] delays;
    private final ArrivalCurve[] totals;
    private final ArrivalCurve[] outputLimits;
    private final int[] heights;

    HopBounds(Network network) {
        this.network = network;
        leaving = new ArrivalCurve[network.visitCount()];
        delays = new double[network.visitCount()];
        totals = new ArrivalCurve[network.servers().size()];
        outputLimits = new ArrivalCurve[totals.length];
        heights = new int[totals.length];
        for (int server : network.topologicalOrder()) {
            for (Visit visit : network.visitsAt(server)) {
                if (visit.previousServer() >= 0) {
                    heights[server] = Math.max(heights[server], heights[visit.previousServer()] + 1);
                }
            }
            pass(server);
        }
    }

    /** The curve of one flow where it enters a server. */
    ArrivalCurve entering(Visit visit) {
        Visit previous = visit.previous();
        return previous == null ? network.flow(visit.flow()).arrival() : leaving[previous.index()];
    }

    /** The curve of one flow, in whole packets, where it leaves a server. */
    ArrivalCurve leaving(Visit visit) {
        return leaving[visit.index()];
    }

    double delay(Visit visit) {
        return delays[visit.index()];
    }

    /** The curve of all that enters a server. */
    ArrivalCurve total(int server) {
        return totals[server];
    }

    /** The number of servers in the longest chain that feeds a server. */
    int height(int server) {
        return heights[server];
    }

    /** The longest that a server can go without being empty; for a delay element, its delay. */
    double busyPeriod(int server) {
        return totals[server].intersection(network.server(server).service());
    }

    /** What all the output of a server obeys because it is a shaper or has a maximum service curve. */
    ArrivalCurve outputLimit(int server) {
        return outputLimits[server];
    }

    /** What flows that come the same way obey together, whatever their own curves. */
    ArrivalCurve limit(Inflow inflow) {
        Visit first = inflow.visits().get(0);
        if (inflow.from() >= 0) {
            return network.line(inflow.from(), first.server()).min(outputLimits[inflow.from()]);
        }
        int inlet = network.flow(first.flow()).inlet().orElse(-1);
        return inlet < 0 ? ArrivalCurve.UNBOUNDED : network.inlets().get(inlet);
    }

    /** The curve of some flows together where they enter one server. */
    ArrivalCurve entering(List<Visit> visits) {
        List<ArrivalCurve> parts = new ArrayList<>();
        for (Inflow inflow : Inflow.split(network, visits)) {
            parts.add(entering(inflow));
        }
        return ArrivalCurve.sum(parts);
    }

    ArrivalCurve entering(Inflow inflow) {
        return ArrivalCurve.sum(curves(inflow)).min(limit(inflow));
    }

    /** The backlog of a server with this input. */
    double backlog(int server, ArrivalCurve input) {
        Server spec = network.server(server);
        double packet = network.largestPacketAt(server);
        double backlog = input.verticalDeviation(spec.service().minus(packet));
        if (spec.kind() == Server.Kind.SHAPER) {
            backlog = Math.min(backlog, input.excessOver(spec.shaperService()) + packet);
        }
        return backlog;
    }

    private List<ArrivalCurve> curves(Inflow inflow) {
        List<ArrivalCurve> curves = new ArrayList<>(inflow.visits().size());
        inflow.visits().forEach(visit -> curves.add(entering(visit)));
        return curves;
    }

    private void pass(int server) {
        Server spec = network.server(server);
        List<Visit> visits = network.visitsAt(server);
        ArrivalCurve total = entering(visits);
        totals[server] = total;
        outputLimits[server] = spec.maximumService()
                .map(maximum -> maximum.output(total, spec.service()))
                .orElse(ArrivalCurve.UNBOUNDED)
                .min(spec.kind() == Server.Kind.SHAPER ? spec.shapingCurve() : ArrivalCurve.UNBOUNDED)
                .plusBurst(network.largestPacketAt(server));
        boolean inOrder = spec.multiplexing() == Multiplexing.FIFO
                || (spec.multiplexing() == Multiplexing.ARBITRARY && visits.size() == 1);
        double delay = inOrder ? total.horizontalDeviation(spec.service()) : total.intersection(spec.service());
        if (inOrder && spec.kind() == Server.Kind.SHAPER) {
            delay = total.horizontalDeviation(ServiceCurve.delay(0), spec.shaperService());
        }
        double least = spec.maximumService().map(maximum -> maximum.latency()).orElse(0.0);
        for (Visit visit : visits) {
            delays[visit.index()] = delay;
            leaving[visit.index()] = entering(visit).shift(inOrder ? Math.max(0, delay - least) : delay);
        }
        if (spec.multiplexing() != Multiplexing.FIFO) {
            subtractCrossTraffic(server);
        }
        if (spec.kind() == Server.Kind.SHAPER && visits.size() == 1) {
            // A greedy shaper keeps the curve of its input.
            Visit only = visits.get(0);
            ArrivalCurve kept = total.plusBurst(network.packet(only.flow())).min(outputLimits[server]);
            leaving[only.index()] = leaving(only).min(kept);
        }
    }

    /** Bounds each flow's output by the service that the others leave to it. */
    private void subtractCrossTraffic(int server) {
        ServiceCurve service = network.server(server).service();
        List<Inflow> inflows = Inflow.split(network, network.visitsAt(server));
        List<ArrivalCurve> parts = new ArrayList<>();
        inflows.forEach(inflow -> parts.add(entering(inflow)));
        List<ArrivalCurve> otherInflows = ArrivalCurve.sumsOfOthers(parts);
        for (int i = 0; i < inflows.size(); i++) {
            Inflow inflow = inflows.get(i);
            ArrivalCurve limit = limit(inflow);
            List<ArrivalCurve> companions = ArrivalCurve.sumsOfOthers(curves(inflow));
            for (int k = 0; k < companions.size(); k++) {
                Visit visit = inflow.visits().get(k);
                ArrivalCurve cross = otherInflows.get(i).plus(companions.get(k).min(limit));
                ServiceCurve left = service.leftOver(cross).minus(network.packet(visit.flow()));
                leaving[visit.index()] = leaving(visit).min(entering(visit).deconvolve(left));
            }
        }
    }
}
