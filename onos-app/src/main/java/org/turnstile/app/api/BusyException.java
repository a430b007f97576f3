package org.turnstile.app.api;

/** Too many requests are waiting. Nothing was changed; ask again later. */
public final class BusyException extends RuntimeException {
    public BusyException(String message) {
        super(message);
    }
}
