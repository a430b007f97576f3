package org.turnstile.core.network;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;

/**
 * An immutable feed-forward graph of servers and flows, both known by their index.
 *
 * <p>Traffic is fluid unless the network is store-and-forward. Then a packet arrives at a server at once, with its last
 * bit; arrival curves count whole packets; a server sends one packet at a time; and every delay bound runs from a
 * packet's arrival at its first server until its last bit has left the last.
 */
public final class Network {
    private final List<Server> servers;
    private final List<Flow> flows;
    private final List<ArrivalCurve> inlets;
    private final boolean storeAndForward;
    private final List<List<Visit>> visitsByServer = new ArrayList<>();
    private final List<List<List<Visit>>> routesByFlow = new ArrayList<>();
    private final List<Integer> order;
    private final ServiceCurve[] forwarding;
    private final int visitCount;

    private Network(Builder builder) {
        servers = List.copyOf(builder.servers);
        flows = List.copyOf(builder.flows);
        inlets = List.copyOf(builder.inlets);
        storeAndForward = builder.storeAndForward;
        servers.forEach(server -> visitsByServer.add(new ArrayList<>()));
        List<Visit> visits = new ArrayList<>();
        for (int flow = 0; flow < flows.size(); flow++) {
            List<List<Visit>> routes = new ArrayList<>();
            for (List<Integer> path : flows.get(flow).paths()) {
                routes.add(route(flow, path, routes, visits));
            }
            routesByFlow.add(List.copyOf(routes));
        }
        visitCount = visits.size();
        double[] forwardedPacket = new double[servers.size()];
        for (Visit visit : visits) {
            visitsByServer.get(visit.server()).add(visit);
            int from = visit.previousServer();
            if (from >= 0) {
                forwardedPacket[from] = Math.max(forwardedPacket[from], packet(visit.flow()));
            }
        }
        visitsByServer.replaceAll(List::copyOf);
        order = TopologicalOrder.of(servers, visitsByServer);
        forwarding = new ServiceCurve[servers.size()];
        for (int server = 0; server < forwarding.length; server++) {
            forwarding[server] = servers.get(server).service().minus(forwardedPacket[server]);
        }
    }

    private static List<Visit> route(int flow, List<Integer> path, List<List<Visit>> earlier, List<Visit> visits) {
        List<Visit> route = new ArrayList<>();
        Visit previous = null;
        for (int server : path) {
            Visit visit = shared(earlier, route.size(), previous, server);
            if (visit == null) {
                visit = new Visit(visits.size(), flow, server, previous);
                visits.add(visit);
            }
            route.add(visit);
            previous = visit;
        }
        return List.copyOf(route);
    }

    private static @Nullable Visit shared(List<List<Visit>> routes, int hop, @Nullable Visit previous, int server) {
        for (List<Visit> route : routes) {
            if (hop < route.size()
                    && route.get(hop).server() == server
                    && route.get(hop).previous() == previous) {
                return route.get(hop);
            }
        }
        return null;
    }

    public static Builder builder() {
        return new Builder();
    }

    public List<Server> servers() {
        return servers;
    }

    public Server server(int server) {
        return servers.get(server);
    }

    public List<Flow> flows() {
        return flows;
    }

    public Flow flow(int flow) {
        return flows.get(flow);
    }

    /** The curves that groups of flows obey together where they enter. */
    public List<ArrivalCurve> inlets() {
        return inlets;
    }

    public boolean storeAndForward() {
        return storeAndForward;
    }

    /** The servers, each after all that feed it. */
    public List<Integer> topologicalOrder() {
        return order;
    }

    public int visitCount() {
        return visitCount;
    }

    /** The flows at a server, in the order of their indices. */
    public List<Visit> visitsAt(int server) {
        return visitsByServer.get(server);
    }

    /** The visits along each path of a flow. */
    public List<List<Visit>> routes(int flow) {
        return routesByFlow.get(flow);
    }

    /** Whether a flow can lose its own order on these visits. */
    public boolean reorders(List<Visit> stretch) {
        return stretch.stream().anyMatch(visit -> server(visit.server()).multiplexing() == Multiplexing.REORDERING);
    }

    /** The largest packet of a flow; zero in a fluid network. */
    public double packet(int flow) {
        return storeAndForward ? flows.get(flow).maxPacket() : 0;
    }

    /** The largest packet at a server; zero in a fluid network. */
    public double largestPacketAt(int server) {
        double largest = 0;
        for (Visit visit : visitsAt(server)) {
            largest = Math.max(largest, packet(visit.flow()));
        }
        return largest;
    }

    /**
     * A server's service as the next servers see it: less one packet, since they wait for its last bit. It is strict if
     * the server's own curve is. An analysis that joins servers must use it at all but the last server of a path.
     */
    public ServiceCurve forwardingService(int server) {
        return forwarding[server];
    }

    /** What the traffic from one server to the next obeys because of the line; unbounded without line shaping. */
    public ArrivalCurve line(int from, int to) {
        Server sender = servers.get(from);
        if (Double.isInfinite(sender.capacity())) {
            return ArrivalCurve.UNBOUNDED;
        }
        double burst = sender.lineBurst().orElse(0);
        for (Visit visit : visitsAt(to)) {
            if (visit.previousServer() == from) {
                burst = Math.max(burst, packet(visit.flow()));
            }
        }
        return ArrivalCurve.tokenBucket(sender.capacity(), burst);
    }

    /** Collects servers, inlets and flows, each numbered from zero in the order added. */
    public static final class Builder {
        private final List<Server> servers = new ArrayList<>();
        private final List<Flow> flows = new ArrayList<>();
        private final List<ArrivalCurve> inlets = new ArrayList<>();
        private boolean storeAndForward;

        private Builder() {}

        public Builder storeAndForward(boolean realPackets) {
            storeAndForward = realPackets;
            return this;
        }

        public int addServer(Server server) {
            servers.add(server);
            return servers.size() - 1;
        }

        /** Adds a link from outside: the flows that name it obey this curve together, such as {@code L + C t}. */
        public int addInlet(ArrivalCurve joint) {
            inlets.add(joint);
            return inlets.size() - 1;
        }

        /** Adds a flow, after its servers and its inlet. */
        public int addFlow(Flow flow) {
            for (List<Integer> path : flow.paths()) {
                path.forEach(server -> requireKnown(flow, "server", server, servers.size()));
            }
            flow.inlet().ifPresent(inlet -> requireKnown(flow, "inlet", inlet, inlets.size()));
            flows.add(flow);
            return flows.size() - 1;
        }

        private static void requireKnown(Flow flow, String what, int index, int count) {
            if (index < 0 || index >= count) {
                throw new IllegalArgumentException("flow " + flow.name() + ": there is no " + what + " " + index);
            }
        }

        /**
         * Makes the network.
         *
         * @throws CyclicNetworkException if it is not feed-forward
         */
        public Network build() {
            return new Network(this);
        }
    }
}
