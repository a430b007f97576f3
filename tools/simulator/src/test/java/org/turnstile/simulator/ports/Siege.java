package org.turnstile.simulator.ports;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.turnstile.core.admission.AdmissionState;
import org.turnstile.core.admission.FlowStatus;
import org.turnstile.core.admission.PortStatus;
import org.turnstile.core.admission.QueueStatus;
import org.turnstile.core.admission.Reservation;
import org.turnstile.core.contract.Bucket;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

/** Sets the adversary on an admission state, and lays what it achieves beside what the state promises. */
final class Siege {
    /** What the simulator saw of one flow's delay or one queue's backlog, the bound on it, and what must never pass. */
    record Claim(String subject, String method, double seen, double bound, double limit) {
        /** The simulator's own clock rounds, which is all that the allowance is for. */
        boolean isBroken(double share) {
            return !(seen <= share * bound * (1 + 1e-10) && bound <= limit);
        }
    }

    private final AdmissionState state;
    private final List<FlowStatus> flows = new ArrayList<>();
    private final List<Double> bounds;
    private final Adversary adversary;

    /** Draining reservations send too, unless a successor has taken over their meter's share. */
    Siege(AdmissionState state, long seed) {
        this.state = state;
        state.flows().forEach(flows::add);
        bounds = flows.stream().map(flow -> flow.bound().delay()).toList();
        List<Reservation> sending =
                new ArrayList<>(flows.stream().map(FlowStatus::reservation).toList());
        state.draining().stream().filter(old -> old.handedOverRate() == 0).forEach(sending::add);
        adversary = adversary(state.topology(), sending, seed);
    }

    static Adversary adversary(Topology topology, List<Reservation> sending, long seed) {
        List<String> ids = topology.ports().stream().map(Port::id).toList();
        return new Adversary(
                topology.ports().stream().map(port -> model(port.settings())).toList(),
                sending.stream().map(reservation -> model(reservation, ids)).toList(),
                seed);
    }

    /** Runs synchronised sources, and then hunts the flows that came nearest to their bounds. */
    Siege attack(int victims, int changes) {
        if (!flows.isEmpty()) {
            adversary.synchronise(
                    2 * bounds.stream().max(Comparator.naturalOrder()).orElseThrow());
            IntStream.range(0, flows.size())
                    .boxed()
                    .sorted(Comparator.comparingDouble(flow -> -adversary.worstDelay(flow) / bounds.get(flow)))
                    .limit(victims)
                    .toList()
                    .forEach(flow -> adversary.hunt(flow, 2 * bounds.get(flow), changes));
        }
        return this;
    }

    List<Claim> delays() {
        return IntStream.range(0, flows.size())
                .mapToObj(flow -> new Claim(
                        "flow " + flows.get(flow).reservation().request().id(),
                        flows.get(flow).bound().method(),
                        adversary.worstDelay(flow),
                        bounds.get(flow),
                        flows.get(flow).reservation().request().deadline()))
                .toList();
    }

    List<Claim> backlogs() {
        List<Claim> claims = new ArrayList<>();
        List<PortStatus> ports = state.ports();
        for (int number = 0; number < ports.size(); number++) {
            Port port = ports.get(number).port();
            for (QueueStatus queue : ports.get(number).queues()) {
                double seen = adversary.worstBacklog(number, queue.priority());
                if (seen > 0) {
                    claims.add(new Claim(
                            "queue " + queue.priority() + " of " + port.id(),
                            "backlog",
                            seen,
                            queue.backlog(),
                            port.settings().buffer()));
                }
            }
        }
        return claims;
    }

    private static PortModel model(PortSettings port) {
        return new PortModel(
                port.rate(),
                port.queues(),
                port.processing(),
                port.propagation(),
                port.frameOverhead(),
                port.bestEffortFrame(),
                PortModel.Order.valueOf(port.order().name()),
                port.service().stream()
                        .map(piece -> new PortModel.Piece(piece.rate(), piece.latency()))
                        .toList(),
                limits(port.maxService()),
                limits(port.shaper().stream().toList()),
                port.guaranteedDelay(),
                port.shapedIngress());
    }

    private static FlowModel model(Reservation reservation, List<String> portIds) {
        return new FlowModel(
                portIds.indexOf(reservation.ingress()),
                limits(reservation.meter()),
                reservation.request().traffic().minPacket(),
                reservation.request().traffic().maxPacket(),
                reservation.path().stream()
                        .map(hop -> new FlowModel.Step(portIds.indexOf(hop.port()), hop.priority()))
                        .toList());
    }

    private static List<Limit> limits(List<Bucket> buckets) {
        return buckets.stream()
                .map(bucket -> new Limit(bucket.rate(), bucket.burst()))
                .toList();
    }
}
