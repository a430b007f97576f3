package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * Arrival curves of sets of flows inside the network, and the service that the other flows leave to such a set, for one
 * question. A set is followed upstream as one aggregate for a given number of steps, and bounded by the least of the
 * output bounds of its last server and of the whole stretch that it shares (PMOO). Beyond that depth each flow is bounded
 * on its own, as it is once the budget has run out.
 */
final class CrossTraffic {
    /** How far upstream cross traffic is followed as aggregates, at most. It also limits the recursion. */
    static final int FULL_DEPTH = 32;

    /** The most work for following aggregates, for one question. */
    private static final long MAX_WORK = 500_000;

    /** Curve operations on one flow at one server cost several units of a budget. */
    private static final long VISIT_COST = 4;

    private final Network network;
    private final HopBounds hops;
    private final Budget budget;
    private final Map<List<Object>, ArrivalCurve> known = new HashMap<>();
    private boolean cutShort;
    private boolean exhausted;

    private CrossTraffic(TotalFlowAnalysis total, Budget budget) {
        network = total.network();
        hops = total.hops();
        this.budget = budget;
    }

    /**
     * The answer at the greatest depth that the budget pays for in full. An unfinished one would be valid too, but would
     * depend on the order of the flows.
     */
    static <T> Optional<T> deepest(
            TotalFlowAnalysis total, int maxDepth, Budget budget, BiFunction<CrossTraffic, Integer, T> question) {
        Optional<T> answer = Optional.empty();
        Budget deeper = budget.atMost(MAX_WORK);
        for (int depth = 0; depth <= maxDepth; depth = Math.max(1, 2 * depth)) {
            CrossTraffic cross = new CrossTraffic(total, depth == 0 ? budget : deeper);
            T candidate = question.apply(cross, depth);
            if (cross.exhausted) {
                break;
            }
            answer = Optional.of(candidate);
            if (!cross.cutShort) {
                break;
            }
        }
        return answer;
    }

    /** The curve of some flows together where they enter one server. */
    ArrivalCurve entering(List<Visit> visits, int depth) {
        List<ArrivalCurve> parts = new ArrayList<>();
        for (Inflow inflow : Inflow.split(network, visits)) {
            ArrivalCurve part = hops.entering(inflow);
            if (inflow.from() >= 0) {
                cutShort |= depth == 0;
                if (depth > 0 && !exhausted) {
                    part = part.min(leaving(inflow.previousVisits(), depth - 1));
                }
            }
            parts.add(part);
        }
        return ArrivalCurve.sum(parts);
    }

    /** What one server leaves to some of its flows. */
    ServiceCurve leftOver(ServiceCurve service, List<Visit> own, int depth) {
        return service.leftOver(entering(others(own), depth));
    }

    /**
     * What a stretch of servers leaves to flows that pass them all, paying for each cross flow's burst only once.
     *
     * @param stretch the visits of these flows at each server in turn
     * @param lastService the service of the last server, with or without waiting for whole packets
     */
    ServiceCurve leftOver(List<List<Visit>> stretch, ServiceCurve lastService, int depth) {
        ServiceCurve[] services = new ServiceCurve[stretch.size()];
        List<Tandem.Cross> cross = new ArrayList<>();
        Map<Visit, Integer> lastHop = new HashMap<>();
        for (int hop = services.length - 1; hop >= 0; hop--) {
            Visit own = stretch.get(hop).get(0);
            services[hop] = hop == services.length - 1 ? lastService : network.forwardingService(own.server());
            Map<Integer, List<Visit>> joiningByLastHop = new LinkedHashMap<>();
            for (Visit visit : others(stretch.get(hop))) {
                int last = lastHop.getOrDefault(visit, hop);
                if (hop > 0 && visit.previousServer() == own.previousServer()) {
                    lastHop.put(visit.previous(), last);
                } else {
                    joiningByLastHop
                            .computeIfAbsent(last, key -> new ArrayList<>())
                            .add(visit);
                }
            }
            for (Map.Entry<Integer, List<Visit>> group : joiningByLastHop.entrySet()) {
                cross.add(Tandem.Cross.of(hop, group.getKey(), entering(group.getValue(), depth)));
            }
        }
        return new Tandem(List.of(services), cross).leftOver(this::spend);
    }

    private ArrivalCurve leaving(List<Visit> visits, int depth) {
        List<Object> key = List.of(Set.copyOf(visits), depth);
        ArrivalCurve curve = known.get(key);
        if (curve == null) {
            curve = afterLastServer(visits, depth).min(afterSharedStretch(visits, depth));
            known.put(key, curve);
        }
        return curve;
    }

    private ArrivalCurve afterLastServer(List<Visit> visits, int depth) {
        int server = visits.get(0).server();
        ArrivalCurve input = entering(visits, depth);
        ArrivalCurve output = input.deconvolve(leftOver(network.forwardingService(server), visits, depth));
        if (network.server(server).multiplexing() == Multiplexing.FIFO) {
            output = output.min(input.shift(hops.delay(visits.get(0))));
        }
        // No part of the traffic gains more burst than the server can hold.
        return output.min(input.plusBurst(hops.backlog(server, entering(network.visitsAt(server), depth))));
    }

    private ArrivalCurve afterSharedStretch(List<Visit> visits, int depth) {
        List<List<Visit>> stretch = new ArrayList<>(List.of(visits));
        List<Inflow> inflows = Inflow.split(network, visits);
        while (inflows.size() == 1 && inflows.get(0).from() >= 0 && spend(VISIT_COST * visits.size())) {
            stretch.add(0, inflows.get(0).previousVisits());
            inflows = Inflow.split(network, stretch.get(0));
        }
        if (stretch.size() == 1) {
            return ArrivalCurve.UNBOUNDED;
        }
        ServiceCurve last = network.forwardingService(visits.get(0).server());
        return entering(stretch.get(0), depth).deconvolve(leftOver(stretch, last, depth));
    }

    private List<Visit> others(List<Visit> own) {
        List<Visit> others = new ArrayList<>(network.visitsAt(own.get(0).server()));
        spend(VISIT_COST * others.size());
        others.removeAll(new HashSet<>(own));
        return others;
    }

    private boolean spend(long units) {
        exhausted |= !budget.trySpend(units);
        return !exhausted;
    }
}
