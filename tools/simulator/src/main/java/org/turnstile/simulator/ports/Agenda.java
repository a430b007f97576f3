package org.turnstile.simulator.ports;

import java.util.PriorityQueue;

/** The clock and the events to come. Events of one instant and phase happen in the order of their scheduling. */
final class Agenda {
    /** Within one instant, packets join queues before frames leave them, and ports choose last. */
    enum Phase {
        ARRIVE,
        FINISH,
        CHOOSE
    }

    private record Event(double time, Phase phase, long serial, Runnable action) implements Comparable<Event> {
        @Override
        public int compareTo(Event other) {
            if (time != other.time) {
                return Double.compare(time, other.time);
            }
            return phase != other.phase ? phase.compareTo(other.phase) : Long.compare(serial, other.serial);
        }
    }

    private final PriorityQueue<Event> events = new PriorityQueue<>();
    private long serial;
    private double now = Double.NEGATIVE_INFINITY;

    double now() {
        return now;
    }

    void at(double time, Phase phase, Runnable action) {
        events.add(new Event(Math.max(now, time), phase, serial++, action));
    }

    void runToEnd() {
        while (!events.isEmpty()) {
            Event event = events.remove();
            now = event.time();
            event.action().run();
        }
    }
}
