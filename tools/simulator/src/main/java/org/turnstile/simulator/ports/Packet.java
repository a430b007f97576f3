package org.turnstile.simulator.ports;

/** A packet on its way. */
final class Packet {
    final int flow;
    final double size;
    /** When its last bit reached the first switch. */
    final double sentAt;
    /** When it joined the queue at each hop so far. */
    final double[] queuedAt;

    int hop;

    Packet(int flow, double size, double sentAt, int hops) {
        this.flow = flow;
        this.size = size;
        this.sentAt = sentAt;
        queuedAt = new double[hops];
    }
}
