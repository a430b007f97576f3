package org.turnstile.simulator.servers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/** What flows would like to send. A {@link Shaper} in {@link Simulation.Flow} then holds it to their contract. */
public final class Sources {
    private Sources() {}

    /** Offers a steady rate from about time zero, so that its bucket is just full at {@code greedyAt}, and then a volume at once. */
    public static List<Packet> greedy(
            int flow, DoubleSupplier sizes, double steadyRate, double greedyAt, double volume) {
        List<Packet> packets = new ArrayList<>();
        double now = greedyAt;
        while (now > 0) {
            double size = sizes.getAsDouble();
            now -= size / steadyRate;
            packets.add(new Packet(flow, size, now, now));
        }
        Collections.reverse(packets);
        double offered = 0;
        while (offered < volume) {
            double size = sizes.getAsDouble();
            packets.add(new Packet(flow, size, greedyAt, greedyAt));
            offered += size;
        }
        return packets;
    }

    /** Offers packets of size 1 at the peak rate while on. On and off times are exponential with the given means. */
    public static List<Packet> markovOnOff(
            int flow, double peak, double meanOn, double meanOff, double duration, RandomGenerator random) {
        List<Packet> packets = new ArrayList<>();
        double now = 0;
        double onTimeLeft = 0;
        while (now < duration) {
            while (onTimeLeft <= 0) {
                now += meanOff * random.nextExponential();
                onTimeLeft += meanOn * random.nextExponential();
            }
            packets.add(new Packet(flow, 1, now, now));
            now += 1 / peak;
            onTimeLeft -= 1 / peak;
        }
        return packets;
    }
}
