package org.turnstile.sandbox.controls;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.turnstile.sandbox.network.Conditions.Kind;

/** A switch comes back with empty tables, as after a loss of power. */
@Service
@Command(scope = Control.SCOPE, name = "sandbox-switch", description = "Powers a switch down or up")
public final class SwitchControl extends Control {
    @Argument(index = 0, name = "switch", description = "The switch's name or id", required = true)
    String switchName = "";

    @Argument(index = 1, name = "state", description = "up or down", required = true)
    String state = "";

    @Override
    void perform() {
        requireSimulation();
        network()
                .change(old ->
                        old.flag(Kind.DOWN, layout().switchNamed(switchName).id(), isDown(state)));
    }
}
