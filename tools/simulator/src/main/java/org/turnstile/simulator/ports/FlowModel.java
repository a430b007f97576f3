package org.turnstile.simulator.ports;

import java.util.List;

/** A flow that enters at a port, passes its meter there and follows a path. Ports are indices into a list. */
public record FlowModel(int ingress, List<Limit> meter, double minPacket, double maxPacket, List<Step> path) {
    /** An egress port and the queue used there; zero is the highest. */
    public record Step(int port, int priority) {}

    /** The place of a port on the path, or -1. */
    int hopAt(int port) {
        for (int hop = 0; hop < path.size(); hop++) {
            if (path.get(hop).port() == port) {
                return hop;
            }
        }
        return -1;
    }
}
