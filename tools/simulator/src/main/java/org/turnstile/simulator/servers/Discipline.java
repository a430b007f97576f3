package org.turnstile.simulator.servers;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** Which waiting packet a queue sends next. */
public interface Discipline {
    /** Picks an index of the waiting packets, which are in the order of arrival. */
    int pick(List<Packet> waiting, RandomGenerator random);

    static Discipline fifo() {
        return (waiting, random) -> 0;
    }

    static Discipline lifo() {
        return (waiting, random) -> waiting.size() - 1;
    }

    /** The packet that entered the network last. */
    static Discipline shortestInSystem() {
        return (waiting, random) -> firstLeast(waiting, packet -> -packet.sent());
    }

    /** Any of the first {@code window} packets. */
    static Discipline windowedRandom(int window) {
        return (waiting, random) -> random.nextInt(Math.min(window, waiting.size()));
    }

    /** The flow of the least rank, and within a flow the first packet. */
    static Discipline flowPriority(IntToDoubleFunction rankOfFlow) {
        return (waiting, random) -> firstLeast(waiting, packet -> rankOfFlow.applyAsDouble(packet.flow()));
    }

    private static int firstLeast(List<Packet> waiting, ToDoubleFunction<Packet> key) {
        int best = 0;
        for (int i = 1; i < waiting.size(); i++) {
            if (key.applyAsDouble(waiting.get(i)) < key.applyAsDouble(waiting.get(best))) {
                best = i;
            }
        }
        return best;
    }
}
