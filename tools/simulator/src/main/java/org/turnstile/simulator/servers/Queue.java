package org.turnstile.simulator.servers;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** One waiting room and a non-preemptive, store-and-forward transmitter. */
public record Queue(Pace pace, Discipline discipline) implements Station {
    @Override
    public List<Packet> forward(List<Packet> arrivals, RandomGenerator random) {
        List<Packet> departures = new ArrayList<>(arrivals.size());
        List<Packet> waiting = new ArrayList<>();
        int arrived = 0;
        double now = Double.NEGATIVE_INFINITY;
        double busySince = now;
        double sentBefore = 0;
        while (departures.size() < arrivals.size()) {
            if (waiting.isEmpty() && arrivals.get(arrived).time() > now) {
                now = arrivals.get(arrived).time();
                busySince = now;
                sentBefore = 0;
            }
            now = pace.start(now, busySince);
            while (arrived < arrivals.size() && arrivals.get(arrived).time() <= now) {
                waiting.add(arrivals.get(arrived++));
            }
            Packet packet = waiting.remove(discipline.pick(waiting, random));
            now = pace.finish(now, sentBefore, packet.size());
            sentBefore += packet.size();
            departures.add(packet.at(now));
        }
        return departures;
    }
}
