package org.turnstile.sandbox.controls;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.turnstile.sandbox.network.Conditions.Kind;

/** The port at the other end of its cable goes with it, and so do the links and hosts. */
@Service
@Command(scope = Control.SCOPE, name = "sandbox-port", description = "Takes a port down or up")
public final class PortControl extends Control {
    @Argument(index = 0, name = "port", description = "SWITCH/NUMBER", required = true)
    String port = "";

    @Argument(index = 1, name = "state", description = "up or down", required = true)
    String state = "";

    @Override
    void perform() {
        requireSimulation();
        network().change(old -> old.flag(Kind.DOWN, layout().portNamed(port), isDown(state)));
    }
}
