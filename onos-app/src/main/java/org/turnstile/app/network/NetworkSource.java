package org.turnstile.app.network;

/** Gives the network. It returns the same object for as long as nothing changes, and throws if it cannot read it. */
public interface NetworkSource {
    /** As last read. */
    NetworkView latest();

    /** Reads it first if a change is known but has not been read yet. */
    NetworkView fresh();
}
