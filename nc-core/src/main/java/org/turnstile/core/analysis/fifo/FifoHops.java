package org.turnstile.core.analysis.fifo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import org.turnstile.core.analysis.Inflow;
import org.turnstile.core.analysis.TotalFlowAnalysis;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * Curves and delays at every server, from one pass downstream. They are those of total flow analysis, tightened by
 * the {@link Residual} service of each flow, and of all flows that share a link.
 */
final class FifoHops {
    /** The most corners in the cross traffic of all flows of one server together. */
    private static final long MAX_CORNERS = 10_000;

    private final TotalFlowAnalysis tfa;
    private final Network network;
    private final ArrivalCurve[] entering;
    private final ArrivalCurve[] leaving;
    private final ArrivalCurve[] cross;
    private final ArrivalCurve[] totals;
    private final double[] delays;
    private final int[] successors;
    private final List<List<Inflow>> inflows = new ArrayList<>();
    private final Map<Inflow, ArrivalCurve> limits = new HashMap<>();

    private final Map<List<Integer>, Double> stretchDelays = new HashMap<>();

    /** Runs the pass. The hook may tighten what was found for each server, before the next ones build on it. */
    FifoHops(TotalFlowAnalysis tfa, ObjIntConsumer<FifoHops> afterServer) {
        this.tfa = tfa;
        network = tfa.network();
        entering = new ArrivalCurve[network.visitCount()];
        leaving = new ArrivalCurve[entering.length];
        cross = new ArrivalCurve[entering.length];
        totals = new ArrivalCurve[network.servers().size()];
        delays = new double[totals.length];
        successors = new int[totals.length];
        for (int server = 0; server < totals.length; server++) {
            inflows.add(Inflow.split(network, network.visitsAt(server)));
            inflows(server).stream().filter(link -> link.from() >= 0).forEach(link -> successors[link.from()]++);
        }
        for (int server : network.topologicalOrder()) {
            pass(server);
            afterServer.accept(this, server);
        }
    }

    static boolean keepsOrder(Network network, int server) {
        return network.server(server).multiplexing() == Multiplexing.FIFO;
    }

    boolean isBoundedFifo(int server) {
        return keepsOrder(network, server) && Double.isFinite(tfa.serverDelay(server));
    }

    Network network() {
        return network;
    }

    ArrivalCurve entering(Visit visit) {
        return entering[visit.index()];
    }

    /** The sum of the flows' own curves where they enter. */
    ArrivalCurve sum(List<Visit> visits) {
        return ArrivalCurve.sum(curves(visits));
    }

    ArrivalCurve total(int server) {
        return totals[server];
    }

    double delay(int server) {
        return delays[server];
    }

    /** The delay over consecutive FIFO servers, where the hook gave one; otherwise infinite. */
    double stretchDelay(List<Integer> servers) {
        return stretchDelays.getOrDefault(servers, Double.POSITIVE_INFINITY);
    }

    ArrivalCurve leaving(Visit visit) {
        return leaving[visit.index()];
    }

    void tightenDelay(List<Integer> servers, double delay) {
        stretchDelays.merge(servers, delay, Math::min);
        int server = servers.get(0);
        if (servers.size() == 1 && delay < delays[server]) {
            delays[server] = delay;
            network.visitsAt(server)
                    .forEach(visit -> tightenLeaving(visit, entering(visit).shift(delay)));
        }
    }

    void tightenLeaving(Visit visit, ArrivalCurve curve) {
        leaving[visit.index()] = leaving(visit).min(curve);
    }

    /** Whether a server feeds several others. */
    boolean forks(int server) {
        return successors[server] > 1;
    }

    List<Inflow> inflows(int server) {
        return inflows.get(server);
    }

    /** What the flows of an inflow obey together because of their line, inlet or shaper. */
    ArrivalCurve shaping(Inflow inflow) {
        return tfa.limit(inflow);
    }

    /** What the flows of one of {@link #inflows} obey together, besides their own curves. */
    ArrivalCurve limit(Inflow inflow) {
        return limits.getOrDefault(inflow, ArrivalCurve.UNBOUNDED);
    }

    /** For a flow at a FIFO server, up to the arrival of whole packets at the next. */
    Residual forwarding(Visit visit) {
        return new Residual(network.forwardingService(visit.server()), cross[visit.index()]);
    }

    /** For a flow at a FIFO server, bit by bit. */
    Residual sending(Visit visit) {
        return new Residual(network.server(visit.server()).service(), cross[visit.index()]);
    }

    private void pass(int server) {
        for (Visit visit : network.visitsAt(server)) {
            Visit previous = visit.previous();
            entering[visit.index()] =
                    tfa.entering(visit).min(previous == null ? ArrivalCurve.UNBOUNDED : leaving[previous.index()]);
        }
        List<ArrivalCurve> parts = new ArrayList<>();
        for (Inflow inflow : inflows(server)) {
            limits.put(inflow, shaping(inflow).min(jointOutput(inflow)));
            parts.add(sum(inflow.visits()).min(limit(inflow)));
        }
        totals[server] = ArrivalCurve.sum(parts);
        boolean fifo = keepsOrder(network, server);
        ServiceCurve service = network.server(server).service();
        delays[server] = Math.min(
                tfa.serverDelay(server),
                fifo ? totals[server].horizontalDeviation(service) : totals[server].intersection(service));
        findCrossTraffic(server);
        for (Inflow inflow : inflows(server)) {
            for (Visit visit : inflow.visits()) {
                ArrivalCurve input = entering(visit).min(limit(inflow));
                leaving[visit.index()] = input.shift(delays[server])
                        .min(fifo ? forwarding(visit).output(input) : ArrivalCurve.UNBOUNDED);
            }
        }
    }

    private void findCrossTraffic(int server) {
        int flows = network.visitsAt(server).size();
        List<List<ArrivalCurve>> members = new ArrayList<>();
        List<ArrivalCurve> parts = new ArrayList<>();
        for (Inflow inflow : inflows(server)) {
            List<ArrivalCurve> curves = affordable(curves(inflow.visits()), flows);
            members.add(curves);
            parts.add(ArrivalCurve.sum(curves).min(limit(inflow)));
        }
        List<ArrivalCurve> otherInflows = ArrivalCurve.sumsOfOthers(affordable(parts, flows));
        for (int i = 0; i < parts.size(); i++) {
            Inflow inflow = inflows(server).get(i);
            List<ArrivalCurve> companions = ArrivalCurve.sumsOfOthers(members.get(i));
            for (int k = 0; k < companions.size(); k++) {
                cross[inflow.visits().get(k).index()] =
                        otherInflows.get(i).plus(companions.get(k).min(limit(inflow)));
            }
        }
    }

    /** Each flow works with all of these curves. Where that would be quadratic, only their last buckets count. */
    private static List<ArrivalCurve> affordable(List<ArrivalCurve> curves, int flows) {
        if (flows * curves.stream().mapToLong(curve -> curve.pieces() - 1L).sum() <= MAX_CORNERS) {
            return curves;
        }
        return curves.stream()
                .map(curve -> ArrivalCurve.tokenBucket(curve.sustainedRate(), curve.burstAt(curve.sustainedRate())))
                .collect(Collectors.toList());
    }

    /** The flows of one link do not delay each other when they count as one. */
    private ArrivalCurve jointOutput(Inflow link) {
        if (link.from() < 0 || link.visits().size() == 1 || !keepsOrder(network, link.from())) {
            return ArrivalCurve.UNBOUNDED;
        }
        Set<Visit> members = link.visits().stream().map(Visit::previous).collect(Collectors.toSet());
        ArrivalCurve together = ArrivalCurve.ZERO;
        ArrivalCurve others = ArrivalCurve.ZERO;
        for (Inflow inflow : inflows(link.from())) {
            Map<Boolean, List<Visit>> split =
                    inflow.visits().stream().collect(Collectors.partitioningBy(members::contains));
            together = together.plus(sum(split.getOrDefault(true, List.of())).min(limit(inflow)));
            others = others.plus(sum(split.getOrDefault(false, List.of())).min(limit(inflow)));
        }
        List<ArrivalCurve> both = affordable(
                List.of(together, others), network.visitsAt(link.from()).size());
        return new Residual(network.forwardingService(link.from()), both.get(1)).output(both.get(0));
    }

    private List<ArrivalCurve> curves(List<Visit> visits) {
        List<ArrivalCurve> curves = new ArrayList<>(visits.size());
        visits.forEach(visit -> curves.add(entering(visit)));
        return curves;
    }
}
