package org.turnstile.sandbox.client;

/** ONOS's stock administrator. */
public final class Login {
    public static final String USER = "onos";
    public static final String PASSWORD = "rocks";

    private Login() {}
}
