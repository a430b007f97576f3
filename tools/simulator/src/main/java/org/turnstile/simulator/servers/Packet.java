package org.turnstile.simulator.servers;

/** A packet of a flow that entered the network at {@code sent} and is at some place of it at {@code time}. */
public record Packet(int flow, double size, double sent, double time) {
    Packet at(double later) {
        return new Packet(flow, size, sent, later);
    }
}
