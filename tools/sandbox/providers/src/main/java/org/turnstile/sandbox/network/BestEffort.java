package org.turnstile.sandbox.network;

/** Where the sandbox's own forwarding rules are found, on real switches. */
public final class BestEffort {
    public static final String APPLICATION = "org.turnstile.sandbox";
    public static final int TABLE = 1;

    private BestEffort() {}
}
