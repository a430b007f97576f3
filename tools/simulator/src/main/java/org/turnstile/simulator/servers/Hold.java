package org.turnstile.simulator.servers;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A guaranteed-delay element that keeps order. It holds packets for the {@code longest} time, and from {@code hurryAt}
 * on for the {@code shortest}, which packs them as densely as it may.
 */
public record Hold(double shortest, double longest, double hurryAt) implements Station {
    @Override
    public List<Packet> forward(List<Packet> arrivals, RandomGenerator random) {
        List<Packet> departures = new ArrayList<>(arrivals.size());
        for (Packet packet : arrivals) {
            departures.add(packet.at(Math.max(packet.time() + shortest, Math.min(packet.time() + longest, hurryAt))));
        }
        return departures;
    }
}
