package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.turnstile.core.analysis.lp.LinearProgram;
import org.turnstile.core.analysis.lp.Sum;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * The linear program for one delay in a tree. The root's period ends when the bit in question leaves, and each other
 * server's period when that of its parent begins. Each begins when the server was last empty, so a flow's departures in
 * the periods along its path add up to no more than it sent in them. The variables are the lengths of the periods and
 * those departures.
 */
final class BusyPeriodProgram {
    private final TotalFlowAnalysis total;
    private final Network network;
    private final CrossTraffic cross;
    private final int depth;
    private final LinearProgram program = new LinearProgram();
    private final Map<TreeNode, Period> periods = new HashMap<>();
    private Sum delay = Sum.ZERO;

    private static final class Period {
        final Sum length;
        Sum served = Sum.ZERO;
        Sum forwarded = Sum.ZERO;

        Period(Sum length) {
            this.length = length;
        }
    }

    /** Every copy's busy period must be finite. Flows that come over a cut link are followed upstream to the depth. */
    BusyPeriodProgram(TotalFlowAnalysis total, List<TreeNode> nodes, boolean inOrder, CrossTraffic cross, int depth) {
        this.total = total;
        this.cross = cross;
        this.depth = depth;
        network = total.network();
        for (TreeNode node : nodes) {
            double longest = total.hops().busyPeriod(node.server);
            periods.put(node, new Period(program.variable(longest, longest)));
        }
        for (TreeNode node : nodes) {
            node.entries.forEach(inflow -> enter(node, inflow, inOrder));
        }
        nodes.forEach(this::serve);
    }

    double maximum(Budget budget) {
        return program.maximum(delay, budget);
    }

    private void enter(TreeNode node, Inflow inflow, boolean inOrder) {
        int furthest = inflow.visits().stream().mapToInt(node::reach).max().orElseThrow();
        List<Period> path = new ArrayList<>();
        List<Sum> elapsed = new ArrayList<>();
        Sum time = Sum.ZERO;
        for (TreeNode at = node; at != null && path.size() <= furthest; at = at.parent) {
            Period period = Objects.requireNonNull(periods.get(at));
            time = time.plus(period.length);
            path.add(period);
            elapsed.add(time);
        }
        Map<List<Visit>, List<Sum>> departed = new LinkedHashMap<>();
        Visit own = node.own;
        if (own != null && inflow.visits().contains(own)) {
            ArrivalCurve curve = total.entering(List.of(own));
            List<Sum> sent = pass(curve, path, elapsed);
            departed.put(List.of(own), sent);
            delay = time;
            if (inOrder) {
                // The bit came this long after the first period began, and only earlier ones have left.
                Sum arrival = program.variable(program.upper(time), program.upper(time));
                obey(sent.get(furthest), curve, arrival);
                delay = time.minus(arrival);
            }
        }
        node.crossByReach(inflow)
                .descendingMap()
                .forEach((reach, group) ->
                        departed.put(group, pass(cross.entering(group, depth), path.subList(0, reach + 1), elapsed)));
        if (inflow.from() >= 0 || total.limit(inflow).isBounded()) {
            limitTogether(departed, elapsed);
        }
    }

    /** Takes a flow through periods, and returns what of it has departed by the end of each. */
    private List<Sum> pass(ArrivalCurve curve, List<Period> path, List<Sum> elapsed) {
        List<Sum> departed = new ArrayList<>();
        Sum sum = Sum.ZERO;
        for (Period period : path) {
            Sum time = elapsed.get(departed.size());
            double most = curve.valueAt(program.upper(time));
            Sum amount = program.variable(most, most);
            sum = sum.plus(amount);
            obey(sum, curve, time);
            departed.add(sum);
            period.served = period.served.plus(amount);
            if (departed.size() < path.size()) {
                period.forwarded = period.forwarded.plus(amount);
            }
        }
        return departed;
    }

    /** Groups that enter the same way obey joint curves too: those of the groups that go furthest, taken together. */
    private void limitTogether(Map<List<Visit>, List<Sum>> furthestFirst, List<Sum> elapsed) {
        List<Visit> members = new ArrayList<>();
        List<List<Sum>> groups = new ArrayList<>();
        furthestFirst.forEach((group, departed) -> {
            members.addAll(group);
            groups.add(departed);
            if (groups.size() > 1) {
                ArrivalCurve joint = cross.entering(members, depth);
                for (int hop = departed.size() - 1; hop < elapsed.size(); hop++) {
                    Sum sum = Sum.ZERO;
                    for (List<Sum> each : groups) {
                        sum = sum.plus(each.get(Math.min(hop, each.size() - 1)));
                    }
                    obey(sum, joint, elapsed.get(hop));
                }
            }
        });
    }

    private void serve(TreeNode node) {
        Period period = Objects.requireNonNull(periods.get(node));
        ServiceCurve service = network.server(node.server).service();
        if (node.sends != null) {
            service = network.forwardingService(node.server);
            obey(period.forwarded, total.limit(node.sends), period.length);
        }
        for (int piece = 0; piece < service.pieces(); piece++) {
            double rate = service.rate(piece);
            program.atMost(period.length.times(rate).minus(period.served), rate * service.latency(piece));
        }
    }

    private void obey(Sum amount, ArrivalCurve curve, Sum time) {
        double longest = program.upper(time);
        for (int piece = 0; piece < curve.pieces() && curve.start(piece) <= longest; piece++) {
            program.atMost(amount.plus(-curve.rate(piece), time), curve.burst(piece));
        }
    }
}
