package org.turnstile.core.ledger;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.turnstile.core.contract.Bucket;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.network.Flow;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;

/**
 * The queues of one route, cut out of the ledger as a small network for the analyses that pay a burst only once.
 *
 * <p>Other traffic enters with the burst that the ledger gives it there, capped by its link, and is summed by where it
 * joins and leaves. So the result depends on the route's own ports alone, and stays true until one of them is touched.
 * Assumes that processing keeps the order of the frames from one input, except at reordering ports. Cost: linear in the
 * flows that share a queue with the route.
 */
public final class Tandem {
    /** The index of the flow of interest in {@link #network()}. */
    public static final int FLOW = 0;

    private final Ledger ledger;
    private final Route route;
    private final ServerGraph graph;
    private final Network.Builder builder = Network.builder().storeAndForward(true);
    /** The server of each hop's queue. A delay element before the next hop, if there is one, has the next index. */
    private final int[] queues;

    private final Network network;

    /** The flow of interest is the sum of the route's demands that the test accepts. */
    public Tandem(Ledger ledger, Route route, Predicate<Demand> ofInterest) {
        this.ledger = ledger;
        this.route = route;
        this.graph = new ServerGraph(
                ledger,
                Arrays.stream(route.ports())
                        .mapToDouble(port -> ledger.model(port).settings().frameOverhead())
                        .max()
                        .orElseThrow());
        this.queues = new int[route.length()];
        for (int hop = 0; hop < route.length(); hop++) {
            addServers(hop);
        }
        for (int hop = 0; hop < route.length(); hop++) {
            addJoining(hop, ofInterest);
        }
        network = builder.build();
    }

    public Network network() {
        return network;
    }

    /** The part of the end-to-end delay that the network leaves out. */
    public double delayOutside() {
        double outside = ledger.model(route.port(0)).settings().processing()
                + ledger.model(route.port(route.length() - 1)).settings().guaranteedDelay();
        for (int port : route.ports()) {
            outside += ledger.model(port).settings().propagation();
        }
        return outside;
    }

    private void addServers(int hop) {
        int port = route.port(hop);
        double line = graph.lineRate(port);
        queues[hop] =
                builder.addServer(graph.queue(port, route.priority(hop), 0).withLine(line));
        if (hop + 1 == route.length()) {
            return;
        }
        int next = route.port(hop + 1);
        double between = ledger.model(port).arrivalJitter()
                + ledger.model(next).settings().processing();
        if (between > 0) {
            double frame = 0;
            for (Inflow inflow : ledger.load(port).inflows) {
                frame = Math.max(
                        frame,
                        graph.frame(
                                inflow.maxFrame - ledger.model(port).settings().frameOverhead()));
            }
            boolean reorders = graph.multiplexing(next) == Multiplexing.REORDERING;
            builder.addServer(Server.delay("before hop " + (hop + 1), between)
                    .withMultiplexing(reorders ? Multiplexing.REORDERING : Multiplexing.FIFO)
                    .withLine(line, frame + line * between));
        }
    }

    /** Adds the traffic that first shares a queue with the route at this hop, input by input. */
    private void addJoining(int hop, Predicate<Demand> ofInterest) {
        int port = route.port(hop);
        Map<Integer, List<Bundle>> byInput = new LinkedHashMap<>();
        if (hop == 0) {
            // Comes first, so that the flow of interest gets the first index.
            byInput.put(route.ingress(), new ArrayList<>());
        }
        for (Bundle bundle : ledger.load(port).bundles()) {
            int theirs = bundle.route.hopAt(port);
            if (shares(bundle.route, theirs, hop) && !shares(bundle.route, theirs - 1, hop - 1)) {
                byInput.computeIfAbsent(bundle.route.input(theirs), unused -> new ArrayList<>())
                        .add(bundle);
            }
        }
        byInput.forEach((input, bundles) -> addInput(hop, input, bundles, ofInterest));
    }

    private void addInput(int hop, int input, List<Bundle> bundles, Predicate<Demand> ofInterest) {
        double processing = ledger.model(route.port(hop)).settings().processing();
        Stream interest = new Stream();
        Stream[] byLastHop = new Stream[route.length()];
        Arrays.setAll(byLastHop, unused -> new Stream());
        for (Bundle bundle : bundles) {
            int theirs = bundle.route.hopAt(route.port(hop));
            int last = hop;
            while (shares(bundle.route, theirs + last + 1 - hop, last + 1)) {
                last++;
            }
            double jitter = ledger.jitterBefore(bundle.route, theirs) + processing;
            for (Demand demand : bundle.members()) {
                (bundle.route.equals(route) && ofInterest.test(demand) ? interest : byLastHop[last])
                        .add(graph.curve(demand).shift(jitter), demand.traffic().maxPacket());
            }
        }
        int inlet = builder.addInlet(link(input, bundles, processing));
        interest.enter(hop, route.length() - 1, inlet);
        for (int last = hop; last < route.length(); last++) {
            byLastHop[last].enter(hop, last, inlet);
        }
    }

    private ArrivalCurve link(int input, List<Bundle> bundles, double processing) {
        double frame = graph.frame(
                bundles.stream().mapToDouble(Bundle::maxPacket).max().orElseThrow());
        double minPacket = bundles.stream().mapToDouble(Bundle::minPacket).min().orElseThrow();
        ArrivalCurve joint = ArrivalCurve.UNBOUNDED;
        for (Bucket limit : ledger.model(input).arrivalLimits()) {
            Bucket scaled = graph.scaled(limit, input, minPacket);
            joint = joint.min(ArrivalCurve.tokenBucket(scaled.rate(), scaled.burst() + frame));
        }
        return joint.shift(ledger.model(input).arrivalJitter() + processing);
    }

    private boolean shares(Route other, int theirs, int ours) {
        return theirs >= 0
                && ours >= 0
                && theirs < other.length()
                && ours < route.length()
                && other.port(theirs) == route.port(ours)
                && other.priority(theirs) == route.priority(ours);
    }

    /** Demands that become one flow of the network. */
    private final class Stream {
        private final List<ArrivalCurve> curves = new ArrayList<>();
        private double maxPacket;

        void add(ArrivalCurve curve, double packet) {
            curves.add(curve);
            maxPacket = Math.max(maxPacket, packet);
        }

        void enter(int firstHop, int lastHop, int inlet) {
            if (!curves.isEmpty()) {
                int[] servers = new int[queues[lastHop] - queues[firstHop] + 1];
                Arrays.setAll(servers, index -> queues[firstHop] + index);
                builder.addFlow(Flow.of("hops " + firstHop + " to " + lastHop, ArrivalCurve.sum(curves), servers)
                        .withMaxPacket(graph.frame(maxPacket))
                        .withInlet(inlet));
            }
        }
    }
}
