package org.turnstile.core.topology;

/** Where a port's figure came from. */
public enum Origin {
    CONFIGURED,
    REPORTED,
    DEFAULT
}
