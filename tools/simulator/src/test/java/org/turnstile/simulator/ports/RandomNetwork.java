package org.turnstile.simulator.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.turnstile.core.admission.AdmissionState;
import org.turnstile.core.admission.FlowStatus;
import org.turnstile.core.admission.Outcome;
import org.turnstile.core.contract.Bucket;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Traffic;
import org.turnstile.core.generator.Topologies;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.QueueOrder;
import org.turnstile.core.topology.RateLatency;
import org.turnstile.core.topology.Topology;

/**
 * A random looped network under admission control. Each network switches some features of the port model on and leaves
 * the others off: with all of them everywhere, the slack of one term would hide an error in another.
 */
final class RandomNetwork {
    private static final double FRAME = 1500 * 8;
    private static final int REFUSALS = 12;

    private final Random random;
    private final boolean mixedRates;
    private final boolean overhead;
    private final boolean bestEffort;
    private final boolean processing;
    private final boolean serviceCurves;
    private final boolean shapers;
    private final boolean shapedIngress;
    private final boolean smallPackets;
    private final List<QueueOrder> orders;
    private final int queues;
    private final double buffer;
    private final double tightShare;
    private final List<String> hosts;
    private AdmissionState state;
    private int requests;

    RandomNetwork(long seed) {
        random = new Random(new Random(seed).nextLong());
        mixedRates = random.nextBoolean();
        overhead = random.nextBoolean();
        bestEffort = random.nextBoolean();
        processing = chance(0.4);
        serviceCurves = chance(0.25);
        shapers = chance(0.25);
        shapedIngress = chance(0.4);
        smallPackets = random.nextBoolean();
        orders = chance(0.5)
                ? List.of(QueueOrder.FIFO)
                : chance(0.5) ? List.of(QueueOrder.values()) : List.of(any(List.of(QueueOrder.values())));
        queues = any(List.of(1, 2, 4, 8));
        buffer = FRAME * between(6, 60);
        tightShare = any(List.of(0.0, 0.3, 0.9));
        int switches = 3 + random.nextInt(5);
        Topology topology = Topologies.randomLooped(
                random, switches, 1 + random.nextInt(3), 2 + random.nextInt(switches + 2), this::port);
        hosts = Topologies.hosts(topology);
        state = AdmissionState.empty(topology);
    }

    AdmissionState state() {
        return state;
    }

    /** Admits flows, making room for them where that helps, until several have been refused. */
    void fill() {
        fillTo(Integer.MAX_VALUE);
    }

    /** The same, but stops at a number of flows. With few flows the adversary comes closest to the bounds. */
    void fillTo(int flows) {
        for (int refused = 0; refused < REFUSALS && state.size() < flows; ) {
            FlowRequest request = request("f" + requests++);
            Outcome outcome = state.admit(request);
            if (!outcome.decision().admitted()) {
                refused++;
                outcome = state.makeRoomFor(request)
                        .map(room -> room.state().freeDrained().state().admit(request))
                        .orElse(outcome);
            }
            state = outcome.change().state();
        }
    }

    /** Releases some flows and changes others. The last of them are left draining. */
    void churn() {
        List<FlowRequest> admitted = new ArrayList<>();
        state.flows().forEach(flow -> admitted.add(flow.reservation().request()));
        for (FlowRequest old : admitted) {
            if (chance(0.3)) {
                state = state.freeDrained().state().retire(old.id()).state();
            } else if (chance(0.4)) {
                FlowRequest.Builder changed = old.toBuilder().traffic(traffic());
                state = state.replace(chance(0.7) ? changed.build() : request(old.id()))
                        .change()
                        .state();
            }
        }
    }

    /** Takes one direction of a link away, and frees what drains from the flows that this moves or drops. */
    void failLink() {
        Topology topology = state.topology();
        List<Port> ports = new ArrayList<>(topology.ports());
        ports.remove(any(ports.stream().filter(port -> !port.isEdge()).toList()));
        state = state.withTopology(Topology.of(topology.switches(), ports, topology.endpoints()))
                .change()
                .state()
                .freeDrained()
                .state();
    }

    private PortSettings port() {
        double rate = mixedRates ? any(List.of(50e6, 100e6, 100e6, 400e6)) : 100e6;
        PortSettings.Builder port = PortSettings.builder()
                .rate(rate)
                .queues(chance(0.8) ? queues : 1 + random.nextInt(4))
                .buffer(buffer)
                .frameOverhead(overhead ? 8 * any(List.of(0, 24, 24, 60)) : 0)
                .bestEffortFrame(bestEffort ? 8 * any(List.of(0, 300, 1522, 1522)) : 0)
                .processing(processing && chance(0.7) ? between(5e-6, 500e-6) : 0)
                .guaranteedDelay(processing && chance(0.3) ? between(20e-6, 1e-3) : 0)
                .propagation(chance(0.3) ? between(1e-6, 100e-6) : 0)
                .order(any(orders))
                .shapedIngress(shapedIngress && chance(0.8));
        if (serviceCurves && chance(0.5)) {
            RateLatency late = RateLatency.of(rate * between(0.5, 1), between(10e-6, 1e-3));
            RateLatency early = RateLatency.of(late.rate() * between(0.1, 0.8), late.latency() * random.nextDouble());
            port.service(chance(0.5) ? List.of(late) : List.of(early, late));
        }
        if (serviceCurves && chance(0.3)) {
            port.maxService(List.of(Bucket.of(rate * between(0.5, 1), FRAME * any(List.of(0.0, 0.5, 3.0)))));
        }
        if (shapers && chance(0.5)) {
            port.shaper(Bucket.of(rate * between(0.3, 1), FRAME * between(1.06, 5)));
        }
        return port.build();
    }

    /** A tight deadline lies about the bound that the flow gets when it does not care, often below it. */
    private FlowRequest request(String id) {
        int source = random.nextInt(hosts.size());
        FlowRequest loose = FlowRequest.builder()
                .id("what if")
                .source(hosts.get(source))
                .destination(hosts.get((source + 1 + random.nextInt(hosts.size() - 1)) % hosts.size()))
                .traffic(traffic())
                .deadline(between(3e-3, 30e-3))
                .build();
        double deadline = chance(tightShare)
                ? state.admit(loose)
                        .change()
                        .state()
                        .flow(loose.id())
                        .map(FlowStatus::bound)
                        .map(bound -> bound.delay() * between(0.6, 2))
                        .orElse(loose.deadline())
                : loose.deadline();
        return loose.toBuilder().id(id).deadline(deadline).build();
    }

    /** No figure is round, so the meter always passes more than was asked for. */
    private Traffic traffic() {
        double maxPacket = chance(0.6) ? FRAME : between(FRAME / 10, FRAME);
        double minPacket = smallPackets && chance(0.6) ? between(64 * 8, maxPacket) : maxPacket;
        Bucket sustained = Bucket.of(between(1e6, 40e6), maxPacket * (chance(0.3) ? 1 : between(1, 10)));
        List<Bucket> buckets = new ArrayList<>(List.of(sustained));
        while (buckets.size() < 3 && chance(0.3)) {
            buckets.add(Bucket.of(sustained.rate() * between(1.2, 10), between(maxPacket, sustained.burst())));
        }
        return Traffic.of(buckets, maxPacket, minPacket);
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** Log-uniform. */
    private double between(double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
