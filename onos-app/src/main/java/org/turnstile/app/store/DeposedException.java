package org.turnstile.app.store;

/** Another node has written to the store since this one read it. Nothing was committed. */
public final class DeposedException extends RuntimeException {
    public DeposedException() {
        super("another node has taken over the decisions");
    }
}
