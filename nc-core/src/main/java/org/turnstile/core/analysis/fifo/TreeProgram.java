package org.turnstile.core.analysis.fifo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.Inflow;
import org.turnstile.core.analysis.fifo.Tree.Node;
import org.turnstile.core.analysis.fifo.Tree.Strand;
import org.turnstile.core.analysis.lp.LinearProgram;
import org.turnstile.core.analysis.lp.Sum;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * The linear program of one tree. Every row holds on every trajectory of the network.
 *
 * <p>A node at depth e has dates 0 to e + 1 at its input, each no later than the one before. Up to e, what entered by
 * date k is what had left by the parent's date k. Date e + 1 is where the service curve starts that accounts for the
 * output at the parent's date e. A date is held as its age: how long before the root's one output date it lies.
 */
final class TreeProgram {
    private final FifoHops hops;
    private final Network network;
    private final Tree tree;
    private final boolean wholePackets;
    private final double typicalDelay;
    private final LinearProgram program = new LinearProgram();
    private final Map<Node, Sum[]> ages = new HashMap<>();
    /** What a strand sends between its dates 0 and k; nothing up to the depth at which it leaves. */
    private final Map<Strand, Sum[]> amounts = new HashMap<>();

    private TreeProgram(FifoHops hops, Tree tree, boolean wholePackets) {
        this.hops = hops;
        this.network = hops.network();
        this.tree = tree;
        this.wholePackets = wholePackets;
        typicalDelay = tree.nodes().stream()
                .mapToDouble(node -> hops.delay(node.server))
                .average()
                .orElseThrow();
        tree.nodes().forEach(this::addDates);
        tree.nodes().forEach(this::addAmounts);
        for (Node node : tree.nodes()) {
            addService(node);
            addArrivals(node);
            addKnownDelays(node);
        }
    }

    /** A proved bound on the delay from the tree's entry to its root. The caller pays {@link Tree#cost}. */
    static double delay(FifoHops hops, Tree tree) {
        TreeProgram model = new TreeProgram(hops, tree, false);
        return model.program.maximum(model.ages(tree.entry())[0], Budget.unlimited());
    }

    /**
     * A proved bucket for a flow that the root forwards, and that has a strand of its own. From the root's date on, it
     * can send no more than a bucket upstream allows since any earlier date, less what has left since.
     */
    static ArrivalCurve output(FifoHops hops, Tree tree, Visit visit) {
        TreeProgram model = new TreeProgram(hops, tree, true);
        Node root = tree.nodes().get(0);
        Strand strand = root.strands.stream()
                .filter(candidate -> candidate.visitsAt(root).contains(visit))
                .findFirst()
                .orElseThrow();
        double rate = hops.entering(visit).sustainedRate();
        double known = hops.leaving(visit).burstAt(rate);
        Sum burst = model.program.variable(known, known);
        Sum[] sent = model.sent(strand.first, List.of(strand));
        for (Node node = strand.first; node != null; node = node.parent) {
            Sum[] age = model.ages(node);
            double before = hops.sum(strand.visitsAt(node)).burstAt(rate);
            for (int k = 0; k < age.length; k++) {
                model.program.atMost(burst.plus(sent[k]).plus(-rate, age[k]), before);
            }
        }
        return ArrivalCurve.tokenBucket(rate, model.program.maximum(burst, Budget.unlimited()));
    }

    private void addDates(Node node) {
        Sum[] own = Arrays.copyOf(outputAges(node), node.depth + 2);
        int first = node.firstIndex();
        for (int k = first; k <= node.depth; k++) {
            own[k] = own[k].plus(program.variable(typicalDelay, hops.delay(node.server)));
            if (k > first) {
                program.atMost(own[k - 1].minus(own[k]), 0);
            }
        }
        double busy = busyPeriod(node);
        own[node.depth + 1] = own[node.depth].plus(program.variable(typicalDelay, Double.isFinite(busy) ? busy : 0));
        ages.put(node, own);
    }

    private void addAmounts(Node node) {
        for (Strand strand : node.strands) {
            if (strand.first.equals(node)) {
                ArrivalCurve curve = hops.sum(strand.visitsAt(node));
                Sum[] sent = new Sum[node.depth + 2];
                Arrays.fill(sent, Sum.ZERO);
                for (int k = strand.lastDepth; k <= node.depth; k++) {
                    double most = curve.valueAt(program.upper(ages(node)[k + 1]));
                    sent[k + 1] = sent[k].plus(program.variable(curve.valueAt(typicalDelay), most));
                }
                amounts.put(strand, sent);
            }
        }
    }

    /** At full load nothing bounds where the service starts, which the proof needs; then only the delay counts. */
    private void addService(Node node) {
        if (Double.isInfinite(busyPeriod(node))) {
            return;
        }
        Sum[] sent = sent(node, node.strands);
        Sum served = sent[node.depth + 1].minus(sent[node.depth]);
        Sum time = ages(node)[node.depth + 1].minus(outputAges(node)[node.depth]);
        ServiceCurve service = service(node);
        for (int piece = 0; piece < service.pieces(); piece++) {
            program.atMost(time.plus(-1 / service.rate(piece), served), service.latency(piece));
        }
        program.atMost(time, service.deadline());
    }

    private void addArrivals(Node node) {
        Map<Visit, Strand> strands = new HashMap<>();
        for (Strand strand : node.strands) {
            strands.put(strand.visitsAt(node).get(0), strand);
            addCurve(node, List.of(strand), tree.ownLimit(node, strand));
        }
        for (Inflow inflow : hops.inflows(node.server)) {
            List<Strand> together = new ArrayList<>();
            inflow.visits().stream().map(strands::get).filter(Objects::nonNull).forEach(together::add);
            addCurve(node, together, tree.jointLimit(node, inflow));
        }
    }

    private void addCurve(Node node, List<Strand> strands, ArrivalCurve curve) {
        if (!curve.isBounded()) {
            return;
        }
        Sum[] sent = sent(node, strands);
        Sum[] age = ages(node);
        int first = strands.stream().mapToInt(strand -> strand.lastDepth).min().orElse(node.depth);
        int pieces = Math.min(curve.pieces(), Tree.MAX_PIECES);
        for (int late = first; late <= node.depth; late++) {
            for (int early = late + 1; early < age.length; early++) {
                Sum amount = sent[early].minus(sent[late]);
                Sum time = age[early].minus(age[late]);
                for (int i = 0; i < pieces; i++) {
                    int piece = i == 0 ? 0 : i * (curve.pieces() - 1) / (pieces - 1);
                    program.atMost(amount.plus(-curve.rate(piece), time), curve.burst(piece));
                }
            }
        }
    }

    /** From this node to each later one, a date moves no further than an earlier program or any flow's SFA bound allows. */
    private void addKnownDelays(Node start) {
        double[] least = new double[start.depth + 1];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (Strand strand : start.strands) {
            for (List<Visit> member : strand.members) {
                ArrivalCurve arrival = hops.entering(member.get(start.depth - strand.lastDepth));
                double rate = Double.POSITIVE_INFINITY;
                double latency = 0;
                for (int depth = start.depth; depth >= strand.lastDepth; depth--) {
                    Residual residual = hops.forwarding(member.get(depth - strand.lastDepth));
                    rate = Math.min(rate, residual.rate());
                    latency += residual.latency();
                    double delay = arrival.horizontalDeviation(ServiceCurve.rateLatency(rate, latency));
                    least[depth] = Math.min(least[depth], delay);
                }
            }
        }
        List<Integer> stretch = new ArrayList<>(List.of(start.server));
        for (Node end = start.parent; end != null; end = end.parent) {
            stretch.add(end.server);
            double known = Math.min(least[end.depth], hops.stretchDelay(stretch));
            for (int k = 0; k <= end.depth; k++) {
                Sum delay = ages(start)[k].minus(outputAges(end)[k]);
                if (program.upper(delay) > known) {
                    program.atMost(delay, known);
                }
            }
        }
    }

    private Sum[] sent(Node node, List<Strand> strands) {
        Sum[] sums = new Sum[node.depth + 2];
        Arrays.fill(sums, Sum.ZERO);
        for (Strand strand : strands) {
            Sum[] own = Objects.requireNonNull(amounts.get(strand));
            Arrays.setAll(sums, k -> sums[k].plus(own[k]));
        }
        return sums;
    }

    /** For a delay the root's output counts bit by bit; any other reaches its parent in whole packets. */
    private ServiceCurve service(Node node) {
        return node.parent == null && !wholePackets
                ? network.server(node.server).service()
                : network.forwardingService(node.server);
    }

    private double busyPeriod(Node node) {
        return hops.total(node.server).intersection(service(node));
    }

    private Sum[] ages(Node node) {
        return Objects.requireNonNull(ages.get(node));
    }

    private Sum[] outputAges(Node node) {
        return node.parent == null ? new Sum[] {Sum.ZERO} : ages(node.parent);
    }
}
