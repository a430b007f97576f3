package org.turnstile.app.api;

/**
 * Nobody can decide now, such as during recovery or a change of leader. The request may or may not have taken effect;
 * repeating it is safe.
 */
public final class UnavailableException extends RuntimeException {
    public UnavailableException(String message) {
        super(message);
    }
}
