package org.turnstile.core.network;

import java.util.List;

/** The flows' paths lead around a cycle of servers, so that no feed-forward analysis applies. */
public final class CyclicNetworkException extends IllegalArgumentException {
    private final List<String> servers;

    CyclicNetworkException(List<String> servers) {
        super("the paths form a cycle: " + String.join(" -> ", servers) + " -> " + servers.get(0));
        this.servers = List.copyOf(servers);
    }

    /** The names of the servers on one cycle, in the direction of the traffic. */
    public List<String> servers() {
        return servers;
    }
}
