package org.turnstile.app.store;

/** The store holds data that this version cannot read. It is left as it is. */
public final class StoredFormatException extends RuntimeException {
    StoredFormatException(String message) {
        super(message);
    }
}
