package org.turnstile.simulator.ports;

import java.util.Random;

/** A greedy source: each packet is ready as soon as the meter would pass it. */
final class Source {
    private final int number;
    private final FlowModel flow;
    private final Tactics.Sender sender;
    private final Random random;
    private final Tokens meter;
    private double burstLeft;
    private double size;
    private double readyAt;

    Source(int number, FlowModel flow, Tactics.Sender sender, long seed) {
        this.number = number;
        this.flow = flow;
        this.sender = sender;
        random = new Random(seed + number);
        meter = new Tokens(flow.meter());
        burstLeft = flow.meter().stream().mapToDouble(Limit::burst).max().orElseThrow();
        size = nextSize();
        readyAt = sender.start();
    }

    double readyAt() {
        return readyAt;
    }

    double stop() {
        return sender.stop();
    }

    double size() {
        return size;
    }

    /** Sends the next packet so that its last bit meets the meter at the given time, no earlier than it is ready. */
    Packet send(double time) {
        Packet packet = new Packet(number, size, time, flow.path().size());
        meter.take(size, time);
        burstLeft -= size;
        size = nextSize();
        readyAt = Math.max(time, meter.readyAt(size));
        return packet;
    }

    /** The last packets of the burst are cut to use all of it. */
    private double nextSize() {
        double min = flow.minPacket();
        double max = flow.maxPacket();
        double usual = switch (sender.sizes()) {
            case LARGE -> max;
            case SMALL -> min;
            case SMALL_THEN_LARGE -> burstLeft >= min && burstLeft < max + min ? max : min;
            case MIXED -> random.nextBoolean() ? min : max;
        };
        return burstLeft >= min && burstLeft < usual + min ? Math.min(burstLeft, max) : usual;
    }
}
