package org.turnstile.sandbox.controls;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.turnstile.sandbox.network.Conditions;

/** Leaves the network as the topology file describes it. */
@Service
@Command(
        scope = Control.SCOPE,
        name = "sandbox-repair",
        description = "Undoes every failure, fault, move and change of speed")
public final class RepairControl extends Control {
    @Override
    void perform() {
        network().change(old -> Conditions.NONE);
    }
}
