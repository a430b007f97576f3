package org.turnstile.core.network;

/** The order that a server keeps. */
public enum Multiplexing {
    FIFO,
    /** Any order between flows; each flow keeps its own. */
    ARBITRARY,
    /** Any order, even within a flow. */
    REORDERING
}
