package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;

/**
 * Chooses, for each rate that a tandem can leave to a flow, the tangents to the cross flows' curves that cost the least
 * latency. This replaces the maximum over all combinations of pieces in the PMOO theorem.
 *
 * <p>Cross flows cover intervals of servers, so the choice is a minimum-cost flow along the tandem. Each cross flow
 * starts at its peak rate. Rate passes a server at the price of the time where a piece of its curve starts, or passes a
 * whole cross flow by moving that to its next piece. Successive shortest paths then give every corner of the result.
 * Any choice is valid, so rounding here can cost tightness only.
 */
final class RateChoice {
    /** Keeps rounding from making a cycle of zero cost look negative. */
    private static final double SHORTER = 1e-12;

    private final List<Tandem.Cross> cross;
    private final List<Arc> arcs = new ArrayList<>();
    private final List<List<Arc>> reliefs = new ArrayList<>();
    private final int end;
    private int stepsLeft;

    RateChoice(List<ServiceCurve> services, List<Tandem.Cross> cross) {
        this.cross = cross;
        end = services.size();
        for (int hop = 0; hop < end; hop++) {
            ServiceCurve service = services.get(hop);
            double below = 0;
            for (int piece = 0; piece < service.pieces(); piece++) {
                arc(hop, hop + 1, service.rate(piece) - below, service.start(piece));
                below = service.rate(piece);
            }
            if (Double.isFinite(service.deadline())) {
                arc(hop, hop + 1, Double.POSITIVE_INFINITY, service.deadline());
            }
        }
        int supply = end + 1;
        int demand = end + 2;
        for (Tandem.Cross flow : cross) {
            ArrivalCurve curve = flow.curve();
            List<Arc> relief = new ArrayList<>();
            for (int piece = 1; piece < curve.pieces(); piece++) {
                relief.add(arc(
                        flow.first(), flow.last() + 1, curve.rate(piece - 1) - curve.rate(piece), curve.start(piece)));
            }
            reliefs.add(relief);
            arc(supply, flow.first(), curve.rate(0), 0);
            arc(flow.last() + 1, demand, curve.rate(0), 0);
        }
        stepsLeft = 4 * arcs.size();
    }

    /** The work of a whole search, in units of a budget. */
    long cost() {
        return (long) arcs.size() * arcs.size() / 4;
    }

    /** Routes the cross traffic. Call it once, before {@link #raise}. */
    void settle() {
        double routed;
        do {
            routed = augment(end + 1, end + 2);
        } while (routed > 0);
    }

    /** Moves to the next corner, and returns the rate that it adds for the flow; zero after the last. */
    double raise() {
        return augment(0, end);
    }

    /** The slope of the tangent now chosen for each cross flow. */
    double[] rates() {
        double[] rates = new double[cross.size()];
        for (int i = 0; i < rates.length; i++) {
            rates[i] = cross.get(i).curve().sustainedRate();
            for (Arc relief : reliefs.get(i)) {
                rates[i] += relief.free;
            }
        }
        return rates;
    }

    private Arc arc(int from, int to, double capacity, double cost) {
        Arc arc = new Arc(from, to, capacity, cost);
        arcs.add(arc);
        return arc;
    }

    private double augment(int source, int sink) {
        List<Arc> path = new ArrayList<>();
        Arc[] reachedBy = shortestPaths(source);
        double amount = Double.POSITIVE_INFINITY;
        for (int node = sink; node != source; ) {
            Arc arc = reachedBy[node];
            if (arc == null || path.size() > reachedBy.length) {
                return 0;
            }
            path.add(arc);
            amount = Math.min(amount, arc.to == node ? arc.free : arc.used);
            node = arc.otherEnd(node);
        }
        if (stepsLeft-- <= 0) {
            return 0;
        }
        int node = sink;
        for (Arc arc : path) {
            double change = arc.to == node ? amount : -amount;
            arc.free -= change;
            arc.used += change;
            node = arc.otherEnd(node);
        }
        return amount;
    }

    /** Bellman and Ford's algorithm on the residual graph. Once the cross traffic is routed it must stay so. */
    private Arc[] shortestPaths(int source) {
        int nodes = source == 0 ? end + 1 : end + 3;
        double[] distance = new double[nodes];
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
        distance[source] = 0;
        Arc[] reachedBy = new Arc[nodes];
        boolean changed = true;
        for (int round = 0; changed && round < nodes; round++) {
            changed = false;
            for (Arc arc : arcs) {
                if (arc.from < nodes && arc.to < nodes) {
                    changed |= arc.free > 0 && relax(arc, arc.from, arc.cost, distance, reachedBy);
                    changed |= arc.used > 0 && relax(arc, arc.to, -arc.cost, distance, reachedBy);
                }
            }
        }
        return reachedBy;
    }

    private static boolean relax(Arc arc, int from, double cost, double[] distance, Arc[] reachedBy) {
        int to = arc.otherEnd(from);
        if (distance[from] + cost + SHORTER * (Math.abs(distance[from]) + arc.cost) >= distance[to]) {
            return false;
        }
        distance[to] = distance[from] + cost;
        reachedBy[to] = arc;
        return true;
    }

    private static final class Arc {
        final int from;
        final int to;
        final double cost;
        double free;
        double used;

        Arc(int from, int to, double capacity, double cost) {
            this.from = from;
            this.to = to;
            this.cost = cost;
            free = capacity;
        }

        int otherEnd(int node) {
            return node == from ? to : from;
        }
    }
}
