package org.turnstile.core.topology;

/** The order that a port keeps within one queue. */
public enum QueueOrder {
    FIFO,
    /** Any order between flows; each flow keeps its own. */
    ARBITRARY,
    /** Any order, even within a flow. */
    REORDERING
}
