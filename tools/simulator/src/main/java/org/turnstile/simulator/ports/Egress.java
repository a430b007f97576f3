package org.turnstile.simulator.ports;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.turnstile.simulator.ports.Agenda.Phase;

/** A port at work: non-preemptive strict priorities above best-effort traffic that always comes at the worst time. */
final class Egress {
    private final PortModel port;
    private final Tactics tactics;
    private final Random random;
    private final Agenda agenda;
    private final Consumer<Packet> sent;
    private final List<PacketQueue> queues;
    private final Tokens shaper;
    private final Tokens maxService;
    private final double topRate;
    private boolean idle = true;
    private boolean sending;
    /** Since when the port has had work without a break, and how much of it it has begun. */
    private double busySince;

    private double busyBits;
    private boolean dawdling;

    /** Hands on each packet when its last bit has left. */
    Egress(PortModel port, Tactics tactics, Random random, Agenda agenda, Consumer<Packet> sent) {
        this.port = port;
        this.tactics = tactics;
        this.random = random;
        this.agenda = agenda;
        this.sent = sent;
        queues = Stream.generate(() -> new PacketQueue(port.order(), tactics.victim()))
                .limit(port.queues())
                .toList();
        shaper = new Tokens(port.shaper());
        maxService = new Tokens(port.maxService());
        topRate = port.maxService().stream().mapToDouble(Limit::rate).reduce(port.rate(), Math::min);
    }

    void accept(Packet packet, int priority) {
        queues.get(priority).add(packet);
        if (idle) {
            wake();
        }
        if (!sending) {
            agenda.at(agenda.now(), Phase.CHOOSE, this::choose);
        }
    }

    double[] peaks() {
        return queues.stream().mapToDouble(PacketQueue::peak).toArray();
    }

    /** An idle port may have begun a best-effort frame an instant ago, with the last tokens of its shaper. */
    private void wake() {
        idle = false;
        busySince = agenda.now();
        busyBits = 0;
        dawdling = tactics.jitter() == Tactics.Jitter.SLOWEST
                || (tactics.jitter() == Tactics.Jitter.RANDOM && random.nextBoolean());
        double frame = port.bestEffortFrame() + port.frameOverhead();
        if (tactics.bestEffort() && port.bestEffortFrame() > 0 && shaper.readyAt(frame) <= agenda.now()) {
            transmit(frame, () -> {});
            shaper.drain(agenda.now());
        }
    }

    private void choose() {
        if (sending) {
            return;
        }
        for (PacketQueue queue : queues) {
            if (!queue.isEmpty()) {
                serve(queue);
                return;
            }
        }
        idle = true;
    }

    private void serve(PacketQueue queue) {
        double frame = queue.next().size + port.frameOverhead();
        double allowedAt = shaper.readyAt(frame);
        if (allowedAt <= agenda.now()) {
            Packet packet = queue.take();
            transmit(frame, () -> {
                queue.free(packet);
                sent.accept(packet);
            });
        } else if (Double.isFinite(allowedAt)) {
            agenda.at(allowedAt, Phase.CHOOSE, this::choose);
        } else {
            throw new IllegalArgumentException("a frame of " + frame + " bit never passes the shaper");
        }
    }

    private void transmit(double frame, Runnable done) {
        double end = agenda.now() + frame / port.rate();
        // Under a service curve a port is either as slow as it may be, or stalls at first and then rushes.
        if (!port.service().isEmpty() && (dawdling || busyBits == 0)) {
            end = Math.max(end, busySince + port.longestTimeFor(busyBits + frame));
        }
        shaper.take(frame, Math.max(agenda.now(), end - frame / port.rate()));
        // Unlike the shaper, which waits for a whole frame's tokens, the maximum service slows the frame down. So a
        // stalled frame must begin early enough to end in time.
        maxService.take(frame, Math.max(agenda.now(), end - frame / topRate));
        end = Math.max(end, maxService.readyAt(0));
        busyBits += frame;
        sending = true;
        agenda.at(end, Phase.FINISH, () -> {
            sending = false;
            done.run();
            agenda.at(agenda.now(), Phase.CHOOSE, this::choose);
        });
    }
}
