package org.turnstile.simulator.ports;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.TreeMap;
import org.turnstile.simulator.ports.Agenda.Phase;

/** One run: sources send until they stop, and the network then drains. */
final class Simulation {
    private final List<PortModel> ports;
    private final List<FlowModel> flows;
    private final Tactics tactics;
    private final Random random;
    private final Agenda agenda = new Agenda();
    private final List<Egress> egresses = new ArrayList<>();
    /** By input and egress port: a switch keeps the order of the packets between the two. */
    private final Map<Integer, Hold> processing = new HashMap<>();

    private final double[] delays;
    private final double[][] firstQueuedAt;
    private double[] victimQueuedAt;

    Simulation(List<PortModel> ports, List<FlowModel> flows, Tactics tactics) {
        this.ports = ports;
        this.flows = flows;
        this.tactics = tactics;
        random = new Random(tactics.seed());
        delays = new double[flows.size()];
        firstQueuedAt = new double[flows.size()][];
        victimQueuedAt = new double[flows.get(tactics.victim()).path().size()];
        for (PortModel port : ports) {
            Hold behind = new Hold(port.guaranteedDelay(), tactics, random);
            egresses.add(new Egress(
                    port,
                    tactics,
                    random,
                    agenda,
                    packet -> forward(packet, behind.release(packet, agenda.now()) + port.propagation())));
        }
        Map<Integer, PriorityQueue<Source>> hosts = new TreeMap<>();
        for (int flow = 0; flow < flows.size(); flow++) {
            firstQueuedAt[flow] = new double[flows.get(flow).path().size()];
            Arrays.fill(firstQueuedAt[flow], Double.POSITIVE_INFINITY);
            hosts.computeIfAbsent(
                            flows.get(flow).ingress(),
                            unused -> new PriorityQueue<>(Comparator.comparingDouble(Source::readyAt)))
                    .add(new Source(flow, flows.get(flow), tactics.senders().get(flow), tactics.seed()));
        }
        hosts.forEach((ingress, sources) -> sendNext(ingress, sources));
        agenda.runToEnd();
    }

    /** The longest delay of a flow's packets. */
    double delay(int flow) {
        return delays[flow];
    }

    /** The most that each queue of a port held. A packet counts, without overhead, until its last bit has left. */
    double[] peaks(int port) {
        return egresses.get(port).peaks();
    }

    /** When the victim's slowest packet joined the queue at a hop. */
    double victimQueuedAt(int hop) {
        return victimQueuedAt[hop];
    }

    /** When a flow first reached the queue at a hop; never, if it sent nothing. */
    double firstQueuedAt(int flow, int hop) {
        return firstQueuedAt[flow][hop];
    }

    private void sendNext(int ingress, PriorityQueue<Source> sources) {
        PortModel link = ports.get(ingress);
        while (!sources.isEmpty()) {
            Source source = sources.remove();
            double onWire = link.shapedIngress() ? (source.size() + link.frameOverhead()) / link.rate() : 0;
            double time = Math.max(source.readyAt(), agenda.now() + onWire);
            if (time <= source.stop()) {
                agenda.at(time, Phase.ARRIVE, () -> {
                    process(source.send(time), ingress, time);
                    sources.add(source);
                    sendNext(ingress, sources);
                });
                return;
            }
        }
    }

    /** The packet's last bit reaches the next switch, or the destination, at the given time. */
    private void forward(Packet packet, double time) {
        List<FlowModel.Step> path = flows.get(packet.flow).path();
        int input = path.get(packet.hop++).port();
        if (packet.hop < path.size()) {
            process(packet, input, time);
        } else if (time - packet.sentAt > delays[packet.flow]) {
            delays[packet.flow] = time - packet.sentAt;
            if (packet.flow == tactics.victim()) {
                victimQueuedAt = packet.queuedAt;
            }
        }
    }

    private void process(Packet packet, int input, double time) {
        FlowModel.Step step = flows.get(packet.flow).path().get(packet.hop);
        double queuedAt = processing
                .computeIfAbsent(
                        input * ports.size() + step.port(),
                        unused -> new Hold(ports.get(step.port()).processing(), tactics, random))
                .release(packet, time);
        packet.queuedAt[packet.hop] = queuedAt;
        firstQueuedAt[packet.flow][packet.hop] = Math.min(firstQueuedAt[packet.flow][packet.hop], queuedAt);
        agenda.at(queuedAt, Phase.ARRIVE, () -> egresses.get(step.port()).accept(packet, step.priority()));
    }
}
