package org.turnstile.simulator.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.turnstile.simulator.ports.Tactics.Jitter;
import org.turnstile.simulator.ports.Tactics.Sender;
import org.turnstile.simulator.ports.Tactics.Sizes;

/**
 * Runs a network again and again within its contracts, and remembers the worst that each flow and queue saw. Whatever
 * it finds is possible, so a bound below it is wrong. Equal seeds give equal results.
 */
public final class Adversary {
    /** Enough to decide who comes first, and too little to matter otherwise. */
    private static final double INSTANT = 1e-10;

    private final List<PortModel> ports;
    private final List<FlowModel> flows;
    private final Random random;
    private final double[] delays;
    private final double[][] backlogs;

    public Adversary(List<PortModel> ports, List<FlowModel> flows, long seed) {
        this.ports = List.copyOf(ports);
        this.flows = List.copyOf(flows);
        random = new Random(seed);
        delays = new double[flows.size()];
        backlogs = ports.stream().map(port -> new double[port.queues()]).toArray(double[][]::new);
    }

    /** The longest time seen from a packet's last bit at the first switch to its last bit at the destination. */
    public double worstDelay(int flow) {
        return delays[flow];
    }

    /** The most seen in a queue. A packet counts, without overhead, until its last bit has left. */
    public double worstBacklog(int port, int priority) {
        return backlogs[port][priority];
    }

    /** All sources start together and send for the duration, once with each choice of packet sizes. */
    public void synchronise(double duration) {
        for (Sizes sizes : Sizes.values()) {
            run(together(random.nextInt(flows.size()), sizes, any(Jitter.values()), duration));
        }
    }

    /**
     * All sources start together, but one stops after its burst, and another takes its place only after a pause. All
     * go on for the duration after that.
     */
    public void succeed(int leaver, int newcomer, double pause, double duration) {
        Tactics tactics = together(newcomer, Sizes.LARGE, Jitter.SLOWEST, pause + duration);
        List<Sender> senders = new ArrayList<>(tactics.senders());
        senders.set(leaver, new Sender(0, 0, Sizes.LARGE));
        senders.set(newcomer, senders.get(newcomer).shifted(pause));
        run(tactics.with(senders));
    }

    /**
     * Works against one flow. Hop by hop, the bursts that join its path are timed to arrive just ahead of its slowest
     * packet; then random changes are tried, and kept if they delay it no less.
     */
    public void hunt(int victim, double duration, int changes) {
        Attempt best = run(together(victim, Sizes.LARGE, Jitter.SLOWEST, duration));
        best = worse(best, run(together(victim, Sizes.SMALL_THEN_LARGE, any(Jitter.values()), duration)));
        for (int hop = 1; hop < flows.get(victim).path().size(); hop++) {
            best = worse(best, run(ambush(best, hop, 0)));
        }
        for (int i = 0; i < changes; i++) {
            best = worse(best, run(changed(best)));
        }
    }

    private record Attempt(Tactics tactics, Simulation run) {
        double harm() {
            return run.delay(tactics.victim());
        }
    }

    private static Attempt worse(Attempt old, Attempt tried) {
        return tried.harm() >= old.harm() ? tried : old;
    }

    private Attempt run(Tactics tactics) {
        Simulation run = new Simulation(ports, flows, tactics);
        for (int flow = 0; flow < delays.length; flow++) {
            delays[flow] = Math.max(delays[flow], run.delay(flow));
        }
        for (int port = 0; port < backlogs.length; port++) {
            double[] peaks = run.peaks(port);
            for (int priority = 0; priority < peaks.length; priority++) {
                backlogs[port][priority] = Math.max(backlogs[port][priority], peaks[priority]);
            }
        }
        return new Attempt(tactics, run);
    }

    private Tactics together(int victim, Sizes sizes, Jitter jitter, double duration) {
        List<Sender> senders =
                new ArrayList<>(Stream.generate(() -> new Sender(-INSTANT * (1 + random.nextDouble()), duration, sizes))
                        .limit(flows.size())
                        .toList());
        senders.set(victim, new Sender(0, duration, sizes));
        return new Tactics(senders, victim, jitter, true, random.nextLong());
    }

    /** Moves the flows that join the victim at a hop so that they get there ahead of it by up to the lead. */
    private Tactics ambush(Attempt last, int hop, double lead) {
        List<FlowModel.Step> path = flows.get(last.tactics().victim()).path();
        List<Sender> senders = new ArrayList<>(last.tactics().senders());
        for (int number = 0; number < senders.size(); number++) {
            FlowModel flow = flows.get(number);
            int meeting = flow.hopAt(path.get(hop).port());
            boolean joins = meeting >= 0
                    && number != last.tactics().victim()
                    && (hop == 0 || flow.hopAt(path.get(hop - 1).port()) < 0);
            if (joins && Double.isFinite(last.run().firstQueuedAt(number, meeting))) {
                // Lower priorities come first, so that one of their frames blocks the port.
                double arrival = last.run().victimQueuedAt(hop)
                        - lead * random.nextDouble()
                        - INSTANT * (1 + flow.path().get(meeting).priority());
                senders.set(
                        number, senders.get(number).shifted(arrival - last.run().firstQueuedAt(number, meeting)));
            }
        }
        return last.tactics().with(senders);
    }

    private Tactics changed(Attempt last) {
        Tactics old = last.tactics();
        // Shifts from a thousandth of the delay so far up to all of it.
        double shift = last.harm() * Math.pow(1000, -random.nextDouble());
        return switch (random.nextInt(5)) {
            case 0, 1 ->
                ambush(last, random.nextInt(flows.get(old.victim()).path().size()), shift);
            case 2 ->
                new Tactics(
                        old.senders(), old.victim(), any(Jitter.values()), random.nextInt(4) > 0, random.nextLong());
            case 3 ->
                old.with(old.senders().stream()
                        .map(sender -> random.nextInt(4) == 0
                                ? new Sender(sender.start(), sender.stop(), any(Sizes.values()))
                                : sender)
                        .toList());
            default ->
                old.with(old.senders().stream()
                        .map(sender ->
                                random.nextInt(4) == 0 ? sender.shifted(shift * (2 * random.nextDouble() - 1)) : sender)
                        .toList());
        };
    }

    private <T> T any(T[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
