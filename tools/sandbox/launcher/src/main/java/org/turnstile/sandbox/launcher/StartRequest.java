package org.turnstile.sandbox.launcher;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * How to start a sandbox.
 *
 * @param topology without one, the network of the last start, or else the default ring
 * @param oar Turnstile's OAR; without one, the installed applications are left as they are
 * @param fresh whether to discard the state of earlier runs
 * @param discovery how long after the boot the last of the switches, links and hosts appear
 */
public record StartRequest(
        Settings settings, Optional<Path> topology, Optional<Path> oar, boolean fresh, Duration discovery) {

    /** A new sandbox with the checkout's OAR. */
    public static StartRequest fresh(Settings settings, Path topology) {
        return new StartRequest(
                settings, Optional.of(topology), Optional.of(Checkout.current().oar()), true, Duration.ZERO);
    }
}
