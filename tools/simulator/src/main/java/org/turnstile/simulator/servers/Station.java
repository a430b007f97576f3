package org.turnstile.simulator.servers;

import java.util.List;
import java.util.random.RandomGenerator;

/** A lossless element of the network. */
public interface Station {
    /** Maps all arrivals to all departures. Both are in the order of time. */
    List<Packet> forward(List<Packet> arrivals, RandomGenerator random);
}
