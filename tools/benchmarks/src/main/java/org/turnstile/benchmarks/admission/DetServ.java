package org.turnstile.benchmarks.admission;

import de.tum.ei.lkn.eces.core.Controller;
import de.tum.ei.lkn.eces.core.Entity;
import de.tum.ei.lkn.eces.core.MapperSpace;
import de.tum.ei.lkn.eces.dnm.DNMSystem;
import de.tum.ei.lkn.eces.dnm.NCRequestData;
import de.tum.ei.lkn.eces.dnm.ResidualMode;
import de.tum.ei.lkn.eces.dnm.config.ACModel;
import de.tum.ei.lkn.eces.dnm.config.BurstIncreaseModel;
import de.tum.ei.lkn.eces.dnm.config.CostModel;
import de.tum.ei.lkn.eces.dnm.config.DetServConfig;
import de.tum.ei.lkn.eces.dnm.config.costmodels.functions.Multiplication;
import de.tum.ei.lkn.eces.dnm.config.costmodels.functions.Summation;
import de.tum.ei.lkn.eces.dnm.config.costmodels.values.Constant;
import de.tum.ei.lkn.eces.dnm.config.costmodels.values.QueueDelay;
import de.tum.ei.lkn.eces.dnm.mappers.DetServConfigMapper;
import de.tum.ei.lkn.eces.dnm.mappers.NCRequestDataMapper;
import de.tum.ei.lkn.eces.dnm.proxies.DetServProxy;
import de.tum.ei.lkn.eces.dnm.resourcemanagement.resourceallocation.TBM.TBMStaticDelaysAllocation;
import de.tum.ei.lkn.eces.graph.Edge;
import de.tum.ei.lkn.eces.graph.GraphSystem;
import de.tum.ei.lkn.eces.network.Link;
import de.tum.ei.lkn.eces.network.Network;
import de.tum.ei.lkn.eces.network.NetworkNode;
import de.tum.ei.lkn.eces.network.NetworkingSystem;
import de.tum.ei.lkn.eces.routing.RoutingSystem;
import de.tum.ei.lkn.eces.routing.SelectedRoutingAlgorithm;
import de.tum.ei.lkn.eces.routing.algorithms.RoutingAlgorithm;
import de.tum.ei.lkn.eces.routing.algorithms.csp.unicast.larac.LARACAlgorithm;
import de.tum.ei.lkn.eces.routing.mappers.PathMapper;
import de.tum.ei.lkn.eces.routing.mappers.SelectedRoutingAlgorithmMapper;
import de.tum.ei.lkn.eces.routing.mappers.UnicastRequestMapper;
import de.tum.ei.lkn.eces.routing.requests.Request;
import de.tum.ei.lkn.eces.routing.requests.UnicastRequest;
import de.uni_kl.cs.discodnc.curves.CurvePwAffine;
import de.uni_kl.cs.discodnc.numbers.Num;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.turnstile.core.contract.Bucket;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

/** Drives Chameleon's published libraries: DetServ's threshold-based model with LARAC routing. They count in bytes. */
final class DetServ implements Admitter {
    /** A reserved route. Its ports leave out the host's uplink. */
    record Route(FlowRequest request, Entity entity, List<Port> ports) {}

    /** What Chameleon multiplies the cost of a link by when it moves a flow off it. */
    private static final double AVOIDANCE = 30_000;
    /** A host queues in its own memory, so only the budget limits an uplink. */
    private static final double UPLINK_BYTES = 1e9;

    private final Controller controller = new Controller();
    private final Map<String, NetworkNode> starts = new HashMap<>();
    private final Map<String, NetworkNode> nodes = new HashMap<>();
    private final IdentityHashMap<Edge, Port> portOfQueue = new IdentityHashMap<>();
    private final RoutingAlgorithm routing;
    private final UnicastRequestMapper requests;
    private final NCRequestDataMapper contracts;
    private final SelectedRoutingAlgorithmMapper algorithms;
    private final PathMapper paths;
    private Collection<Port> avoided = List.of();
    /** The budgets of the link that is being created. */
    private double[] nextBudgets = {};

    private DetServ(Topology topology, Budgets budgets, boolean lineShaping, CostModel cost) {
        Logger.getRootLogger().setLevel(Level.OFF);
        NetworkingSystem networking = new NetworkingSystem(controller, new GraphSystem(controller));
        // Systems register themselves with the controller.
        Objects.requireNonNull(List.of(new DNMSystem(controller), new RoutingSystem(controller)));
        requests = new UnicastRequestMapper(controller);
        contracts = new NCRequestDataMapper(controller);
        algorithms = new SelectedRoutingAlgorithmMapper(controller);
        paths = new PathMapper(controller);
        routing = new LARACAlgorithm(controller);
        routing.setProxy(new AvoidingProxy());
        DetServConfig config = new DetServConfig(
                ACModel.TBM,
                ResidualMode.LEAST_LATENCY,
                BurstIncreaseModel.REAL,
                lineShaping,
                cost,
                (owner, scheduler) -> new TBMStaticDelaysAllocation(owner, nextBudgets));
        config.initCostModel(controller);
        Network network = networking.createNetwork();
        new DetServConfigMapper(controller).attachComponent(network.getQueueGraph(), config);
        wire(networking, network, topology, budgets);
    }

    /** A queue costs one plus its budget in milliseconds. */
    static DetServ chameleon(Topology topology, Budgets budgets) {
        return new DetServ(
                topology,
                budgets,
                true,
                new Summation(new Constant(), new Multiplication(new Constant(1000), new QueueDelay())));
    }

    /** One queue, whose budget is the time that its full buffer takes to drain; fewest hops; no line shaping. */
    static DetServ silo(Topology topology) {
        PortSettings port = topology.ports().get(0).settings();
        return new DetServ(topology, Budgets.of(0, 1000 * port.buffer() / port.rate()), false, new Constant());
    }

    @Override
    public boolean admit(FlowRequest request) {
        return reserve(request, List.of()).isPresent();
    }

    Optional<Route> reserve(FlowRequest request, Collection<Port> toAvoid) {
        avoided = toAvoid;
        Bucket bucket = request.traffic().sustained();
        Entity entity = controller.createEntity();
        // The request is routed when the space closes.
        MapperSpace space = controller.startMapperSpace();
        try (space) {
            requests.attachComponent(
                    entity,
                    new UnicastRequest(
                            Objects.requireNonNull(starts.get(request.source())).getQueueNode(),
                            Objects.requireNonNull(nodes.get(request.destination()))
                                    .getQueueNode()));
            contracts.attachComponent(
                    entity,
                    new NCRequestData(
                            CurvePwAffine.getFactory().createTokenBucket(bucket.rate() / 8, bucket.burst() / 8),
                            Num.getFactory().create(request.deadline())));
            algorithms.attachComponent(entity, new SelectedRoutingAlgorithm(routing));
        }
        return Optional.ofNullable(paths.get(entity))
                .map(path -> new Route(
                        request,
                        entity,
                        Arrays.stream(path.getPath())
                                .filter(portOfQueue::containsKey)
                                .map(portOfQueue::get)
                                .toList()));
    }

    void free(Route route) {
        MapperSpace space = controller.startMapperSpace();
        try (space) {
            requests.detachComponent(route.entity());
        }
    }

    private void wire(NetworkingSystem networking, Network network, Topology topology, Budgets budgets) {
        for (Port port : topology.ports()) {
            NetworkNode from = nodes.computeIfAbsent(port.from(), name -> networking.createNode(network, name));
            NetworkNode to = nodes.computeIfAbsent(port.to(), name -> networking.createNode(network, name));
            double rate = port.settings().rate() / 8;
            nextBudgets = budgets.queueSeconds();
            double[] buffers = new double[nextBudgets.length];
            Arrays.fill(buffers, port.settings().buffer() / 8);
            Link link = networking.createLinkWithPriorityScheduling(from, to, rate, 0, buffers);
            Arrays.stream(link.getQueueEdges()).forEach(queue -> portOfQueue.put(queue, port));
            if (port.isEdge()) {
                starts.put(port.to(), budgets.hasUplink() ? to : from);
            }
            if (port.isEdge() && budgets.hasUplink()) {
                nextBudgets = budgets.uplinkSeconds();
                networking.createLinkWithPriorityScheduling(to, from, rate, 0, new double[] {UPLINK_BYTES});
            }
        }
    }

    /** Makes the ports to avoid dearer, and leaves everything else to the library. */
    private final class AvoidingProxy extends DetServProxy {
        AvoidingProxy() {
            super(DetServ.this.controller);
        }

        @Override
        public double getCost(Iterable<Edge> path, Edge queue, double[] parameters, Request request, boolean forward) {
            double cost = super.getCost(path, queue, parameters, request, forward);
            Port port = portOfQueue.get(queue);
            return port != null && avoided.contains(port) ? AVOIDANCE * cost : cost;
        }
    }
}
