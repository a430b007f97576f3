package org.turnstile.core.stochastic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.turnstile.core.stochastic.RandomNetwork.Flow;
import org.turnstile.core.stochastic.RandomNetwork.Server;

/**
 * The part of a network that can affect one server, unfolded into a tree: a server has one node for each of its routes
 * to the root. A flow has one copy for each node of its first server, which follows the tree for as long as the tree
 * follows the flow's path. A tree-reducible network has one copy of everything.
 */
final class ServerTree {
    /** The root is first, and every node comes after its parent. */
    final List<Node> nodes = new ArrayList<>();

    /** The copies of one flow are adjacent. */
    final List<Copy> copies = new ArrayList<>();

    final RandomNetwork network;

    private ServerTree(RandomNetwork network) {
        this.network = network;
    }

    /** Empty if nodes and copies would exceed the limit, as they do when a cycle leads to the root. */
    static Optional<ServerTree> unfold(RandomNetwork network, int root, int limit) {
        List<Set<Integer>> predecessors = new ArrayList<>();
        List<List<Integer>> nodesOf = new ArrayList<>();
        double[] maxPacket = new double[network.servers().size()];
        for (int server = 0; server < maxPacket.length; server++) {
            predecessors.add(new TreeSet<>());
            nodesOf.add(new ArrayList<>());
        }
        for (Flow flow : network.flows()) {
            for (int hop = 0; hop < flow.path().size(); hop++) {
                int server = flow.path().get(hop);
                maxPacket[server] = Math.max(maxPacket[server], flow.maxPacket());
                if (hop > 0) {
                    predecessors.get(server).add(flow.path().get(hop - 1));
                }
            }
        }
        ServerTree tree = new ServerTree(network);
        tree.add(root, -1, maxPacket[root]);
        for (int node = 0; node < tree.nodes.size() && tree.size() <= limit; node++) {
            int server = tree.nodes.get(node).index;
            nodesOf.get(server).add(node);
            for (int predecessor : predecessors.get(server)) {
                tree.add(predecessor, node, maxPacket[predecessor]);
            }
        }
        tree.nodes.forEach(node -> node.copies = nodesOf.get(node.index).size());
        for (int flow = 0; flow < network.flows().size() && tree.size() <= limit; flow++) {
            List<Integer> starts = nodesOf.get(network.flows().get(flow).path().get(0));
            for (int start : starts) {
                tree.addCopy(flow, start, starts.size());
            }
        }
        return tree.size() <= limit ? Optional.of(tree) : Optional.empty();
    }

    int size() {
        return nodes.size() + copies.size();
    }

    /** Hölder weights, one a copy, that sum to 1 for each flow: equal ones if all logits are zero. */
    double[] weights(double[] logits) {
        double[] weights = new double[copies.size()];
        int logit = 0;
        for (int first = 0; first < weights.length; first += copies.get(first).siblings) {
            int end = first + copies.get(first).siblings;
            double sum = 0;
            for (int copy = first; copy < end; copy++) {
                weights[copy] = copy == first ? 1 : Math.exp(logits[logit++]);
                sum += weights[copy];
            }
            for (int copy = first; copy < end; copy++) {
                weights[copy] /= sum;
            }
        }
        return weights;
    }

    /** How many logits {@link #weights} reads. */
    int freeWeights() {
        int flows = 0;
        for (int first = 0; first < copies.size(); first += copies.get(first).siblings) {
            flows++;
        }
        return copies.size() - flows;
    }

    private void add(int server, int parent, double maxPacket) {
        Node node = new Node(server, network.servers().get(server), parent, maxPacket);
        nodes.add(node);
        if (parent >= 0) {
            nodes.get(parent).inflow += node.server.rate();
        }
    }

    private void addCopy(int index, int start, int siblings) {
        Flow flow = network.flows().get(index);
        List<Integer> visited = new ArrayList<>();
        int node = start;
        for (int server : flow.path()) {
            if (node < 0 || nodes.get(node).index != server) {
                break;
            }
            visited.add(node);
            node = nodes.get(node).parent;
        }
        boolean whole = node < 0 && visited.size() == flow.path().size();
        boolean merged = index == 0 || (network.fifo() && flow.path().equals(network.path()));
        int[] route = visited.stream().mapToInt(Integer::intValue).toArray();
        copies.add(new Copy(flow, route, siblings, index == 0, whole && merged));
    }

    /** One copy of a server. */
    static final class Node {
        final int index;
        final Server server;
        final int parent;
        final double maxPacket;

        /** The sum of the children's rates. */
        double inflow;

        /** How many nodes the server has. */
        int copies;

        private Node(int index, Server server, int parent, double maxPacket) {
            this.index = index;
            this.server = server;
            this.parent = parent;
            this.maxPacket = maxPacket;
        }
    }

    /** One copy of a flow. */
    static final class Copy {
        final Flow flow;
        final int[] nodes;

        /** How many copies the flow has. */
        final int siblings;

        /** Whether the flow holds the packet whose delay is bounded. */
        final boolean tagged;

        /** Whether this is the flow of interest at full length, or a flow merged into it. */
        final boolean ofInterest;

        private Copy(Flow flow, int[] nodes, int siblings, boolean tagged, boolean ofInterest) {
            this.flow = flow;
            this.nodes = nodes;
            this.siblings = siblings;
            this.tagged = tagged;
            this.ofInterest = ofInterest;
        }
    }
}
