package org.turnstile.sandbox.controls;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.turnstile.sandbox.network.Conditions.Kind;

/** A configured rate outranks the reported one in the app. */
@Service
@Command(scope = Control.SCOPE, name = "sandbox-speed", description = "Changes the speed that a port reports")
public final class SpeedControl extends Control {
    @Argument(index = 0, name = "port", description = "SWITCH/NUMBER", required = true)
    String port = "";

    @Argument(index = 1, name = "speed", description = "In Mb/s", required = true)
    long speed;

    @Override
    void perform() {
        requireSimulation();
        if (speed < 0) {
            throw new IllegalArgumentException("the speed must not be negative");
        }
        network().change(old -> old.with(Kind.SPEED, layout().portNamed(port), speed));
    }
}
