package org.turnstile.simulator.servers;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** A greedy shaper: each packet leaves, in order, as soon as every bucket holds its size. */
public record Shaper(List<Bucket> buckets) implements Station {
    /** A token bucket, full at the start. */
    public record Bucket(double rate, double burst) {}

    @Override
    public List<Packet> forward(List<Packet> arrivals, RandomGenerator random) {
        List<Packet> departures = new ArrayList<>(arrivals.size());
        double[] missing = new double[buckets.size()];
        double last = arrivals.isEmpty() ? 0 : arrivals.get(0).time();
        for (Packet packet : arrivals) {
            double now = Math.max(last, packet.time());
            for (int i = 0; i < missing.length; i++) {
                Bucket bucket = buckets.get(i);
                if (packet.size() > bucket.burst()) {
                    throw new IllegalArgumentException("a packet is larger than its bucket");
                }
                double lack = missing[i] + packet.size() - bucket.burst();
                now = lack > 0 ? Math.max(now, last + lack / bucket.rate()) : now;
            }
            for (int i = 0; i < missing.length; i++) {
                missing[i] = Math.max(0, missing[i] - buckets.get(i).rate() * (now - last)) + packet.size();
            }
            last = now;
            departures.add(packet.at(now));
        }
        return departures;
    }
}
