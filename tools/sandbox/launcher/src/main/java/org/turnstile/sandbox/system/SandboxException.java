package org.turnstile.sandbox.system;

/** The sandbox cannot do what was asked. The message tells a user why. */
public final class SandboxException extends RuntimeException {
    public SandboxException(String message) {
        super(message);
    }

    public SandboxException(String message, Throwable cause) {
        super(message + ": " + cause, cause);
    }
}
