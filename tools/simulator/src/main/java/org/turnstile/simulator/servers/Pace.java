package org.turnstile.simulator.servers;

/** When a queue that has work sends, and how long a packet takes. */
public interface Pace {
    /** When the next packet is picked, given that the link is free {@code now} and was last idle at {@code busySince}. */
    double start(double now, double busySince);

    /** When a packet that is picked at {@code start} has left, given the bits sent earlier in this busy period. */
    double finish(double start, double sentBefore, double size);
}
