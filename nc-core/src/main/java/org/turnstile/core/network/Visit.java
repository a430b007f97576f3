package org.turnstile.core.network;

import org.jspecify.annotations.Nullable;

/**
 * The passage of one flow through one server. The visits of a multicast flow form a tree, so that it counts once where
 * its paths have not yet parted. Each visit exists once in its network.
 */
public final class Visit {
    private final int index;
    private final int flow;
    private final int server;
    private final @Nullable Visit previous;

    Visit(int index, int flow, int server, @Nullable Visit previous) {
        this.index = index;
        this.flow = flow;
        this.server = server;
        this.previous = previous;
    }

    /** A number below {@link Network#visitCount()}, for arrays. */
    public int index() {
        return index;
    }

    public int flow() {
        return flow;
    }

    public int server() {
        return server;
    }

    /** The same flow one server earlier; null at its first. */
    public @Nullable Visit previous() {
        return previous;
    }

    /** The server that the flow comes from; -1 at its first. */
    public int previousServer() {
        return previous == null ? -1 : previous.server;
    }
}
