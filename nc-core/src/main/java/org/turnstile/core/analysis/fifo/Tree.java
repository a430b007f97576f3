package org.turnstile.core.analysis.fifo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.turnstile.core.analysis.Inflow;
import org.turnstile.core.analysis.lp.LinearProgram;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.network.Visit;

/**
 * The servers upstream of a stretch of a path, unfolded into a tree: a server gets one copy for each way from it to the
 * stretch's end. Every copy behaves as the real server does, so what holds in the tree holds in the network. The tree
 * is cut a given number of hops off the stretch, and at servers that are not FIFO.
 */
final class Tree {
    /** A copy of a server. */
    static final class Node {
        final int server;
        final @Nullable Node parent;
        final int depth;
        /** The hops from the stretch. */
        final int distance;

        final List<Strand> strands = new ArrayList<>();
        /** The servers that feed this node and have a copy upstream of it. */
        private final Set<Integer> unfolded = new HashSet<>();

        Node(int server, @Nullable Node parent, int distance) {
            this.server = server;
            this.parent = parent;
            this.depth = parent == null ? 0 : parent.depth + 1;
            this.distance = distance;
        }

        /** The least depth at which a flow of this node leaves the tree. Dates of a lower index play no part here. */
        int firstIndex() {
            return strands.stream().mapToInt(strand -> strand.lastDepth).min().orElse(depth);
        }
    }

    /** Flows that count as one, from the node where they enter the tree to the node where they leave it. */
    static final class Strand {
        final Node first;
        final int lastDepth;
        /** For each flow its visits, from the last node back to the first. */
        final List<List<Visit>> members;

        Strand(Node first, List<List<Visit>> members) {
            this.first = first;
            this.lastDepth = first.depth + 1 - members.get(0).size();
            this.members = members;
        }

        List<Visit> visitsAt(Node node) {
            List<Visit> visits = new ArrayList<>(members.size());
            members.forEach(member -> visits.add(member.get(node.depth - lastDepth)));
            return visits;
        }
    }

    /** A curve with more pieces is given to the program by this many of them. */
    static final int MAX_PIECES = 4;

    /** In a deeper tree the solver's tableau fills up, and its work grows in proportion. */
    private static final double SPARSE_DEPTH = 6;

    /** The work of taking one flow through one node, in building the tree and then its program. */
    private static final long UNITS_PER_VISIT = 30;

    private final FifoHops hops;
    private final List<Integer> stretch;
    private final @Nullable Visit apart;
    private final int radius;
    private final boolean merged;
    private final List<Node> nodes = new ArrayList<>();
    private final List<Map<Visit, List<Visit>>> passedOn = new ArrayList<>();
    private boolean whole = true;
    private long visits;

    private Tree(FifoHops hops, List<Integer> stretch, @Nullable Visit apart, int radius, boolean merged) {
        this.hops = hops;
        this.stretch = stretch;
        this.apart = apart;
        this.radius = radius;
        this.merged = merged;
    }

    /**
     * The richest tree whose {@link #cost} is within the allowance. Flows with one way through the tree count as one if
     * their curves are equal, which loses nothing; where that is too dear, whatever their curves.
     *
     * @param apart a flow at the root that is to have a strand of its own
     */
    static Optional<Tree> within(long allowance, FifoHops hops, List<Integer> stretch, @Nullable Visit apart) {
        Optional<Tree> richest = new Tree(hops, stretch, apart, Integer.MAX_VALUE, false).unfold(allowance);
        for (int radius = 0; !richest.map(tree -> tree.whole).orElse(false); radius++) {
            Tree coarse = new Tree(hops, stretch, apart, radius, true);
            Optional<Tree> wider = new Tree(hops, stretch, apart, radius, false)
                    .unfold(allowance)
                    .or(() -> coarse.unfold(allowance));
            if (wider.isEmpty()) {
                break;
            }
            richest = wider;
        }
        return richest;
    }

    /** The cost of the uncut tree at a server, or the limit if that is less. */
    static long wholeCost(long limit, FifoHops hops, int root) {
        return new Tree(hops, List.of(root), null, Integer.MAX_VALUE, false)
                .unfold(limit)
                .map(Tree::cost)
                .orElse(limit);
    }

    private Optional<Tree> unfold(long allowance) {
        nodes.add(new Node(stretch.get(stretch.size() - 1), null, 0));
        passedOn.add(Map.of());
        for (int next = 0; next < nodes.size(); next++) {
            // A node has at least two dates and one amount, so the search ends long before the allowance does.
            visits += hops.network().visitsAt(nodes.get(next).server).size();
            if (UNITS_PER_VISIT * visits + LinearProgram.cost(3L * next, 6L * next) > allowance) {
                return Optional.empty();
            }
            expand(nodes.get(next), passedOn.get(next));
        }
        return cost() <= allowance ? Optional.of(this) : Optional.empty();
    }

    /** Each after its parent. */
    List<Node> nodes() {
        return nodes;
    }

    /** The node where the stretch begins. */
    Node entry() {
        return nodes.stream()
                .filter(node -> node.distance == 0 && node.depth == stretch.size() - 1)
                .findFirst()
                .orElseThrow();
    }

    /** An estimate of the work of the tree's program, in units of a budget. */
    long cost() {
        long variables = 0;
        long rows = 0;
        for (Node node : nodes) {
            int dates = node.depth + 2 - node.firstIndex();
            variables += dates + node.strands.size();
            rows += pairs(dates);
            for (Inflow inflow : hops.inflows(node.server)) {
                rows += pairs(dates)
                        * Math.min(MAX_PIECES, jointLimit(node, inflow).pieces());
            }
            for (Strand strand : node.strands) {
                rows += pairs(node.depth + 2 - strand.lastDepth)
                        * Math.min(MAX_PIECES, ownLimit(node, strand).pieces());
            }
        }
        double density = Math.max(1, nodes.get(nodes.size() - 1).depth / SPARSE_DEPTH);
        return UNITS_PER_VISIT * visits + (long) (density * (double) LinearProgram.cost(variables, variables + rows));
    }

    /** The curve that the program states for a strand at a node. */
    ArrivalCurve ownLimit(Node node, Strand strand) {
        int from = strand.members.get(0).get(node.depth - strand.lastDepth).previousServer();
        return restates(node, from) ? hops.sum(strand.visitsAt(node)) : ArrivalCurve.UNBOUNDED;
    }

    /** The curve that the program states for all flows of an inflow together. */
    ArrivalCurve jointLimit(Node node, Inflow inflow) {
        return restates(node, inflow.from()) ? hops.limit(inflow) : hops.shaping(inflow);
    }

    /**
     * Curves that were derived upstream are stated where the tree ends, and behind a fork, since a method that cuts the
     * network there would know them. Elsewhere the rows upstream all but imply them.
     */
    private boolean restates(Node node, int from) {
        return !node.unfolded.contains(from) || hops.forks(from);
    }

    private static long pairs(long count) {
        return count * (count - 1) / 2;
    }

    private void expand(Node node, Map<Visit, List<Visit>> goingOn) {
        for (Inflow inflow : hops.inflows(node.server)) {
            Map<Visit, List<Visit>> fromUpstream = new HashMap<>();
            Map<Object, List<List<Visit>>> alike = new LinkedHashMap<>();
            boolean grows = grow(node, inflow.from(), fromUpstream);
            for (Visit visit : inflow.visits()) {
                List<Visit> trail = new ArrayList<>(goingOn.getOrDefault(visit, List.of()));
                trail.add(visit);
                if (grows) {
                    fromUpstream.put(visit.previous(), trail);
                } else {
                    Object kind = trail.size() > node.depth && trail.get(0).equals(apart)
                            ? apart
                            : merged ? null : hops.entering(visit);
                    alike.computeIfAbsent(Arrays.asList(trail.size(), kind), key -> new ArrayList<>())
                            .add(trail);
                }
            }
            for (List<List<Visit>> members : alike.values()) {
                Strand strand = new Strand(node, members);
                for (Node on = node; on != null && on.depth >= strand.lastDepth; on = on.parent) {
                    on.strands.add(strand);
                }
            }
        }
    }

    /** Adds a copy of the upstream server if the tree goes on there. */
    private boolean grow(Node node, int from, Map<Visit, List<Visit>> trails) {
        if (from < 0 || !hops.isBoundedFifo(from)) {
            return false;
        }
        int before = stretch.size() - 2 - node.depth;
        boolean onStretch = node.distance == 0 && before >= 0 && stretch.get(before) == from;
        if (!onStretch && node.distance == radius) {
            whole = false;
            return false;
        }
        nodes.add(new Node(from, node, onStretch ? 0 : node.distance + 1));
        passedOn.add(trails);
        node.unfolded.add(from);
        return true;
    }
}
