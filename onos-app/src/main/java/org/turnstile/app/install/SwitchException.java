package org.turnstile.app.install;

/** A switch refused a meter or a rule, or did not answer. The message is for the operator. */
final class SwitchException extends RuntimeException {
    SwitchException(String message) {
        super(message);
    }
}
