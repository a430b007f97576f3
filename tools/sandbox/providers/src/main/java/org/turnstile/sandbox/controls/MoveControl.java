package org.turnstile.sandbox.controls;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.turnstile.sandbox.network.Conditions.Kind;
import org.turnstile.sandbox.network.Layout;

/** On another switch the host gets a new port, which reports the old one's speed. */
@Service
@Command(scope = Control.SCOPE, name = "sandbox-move", description = "Plugs a host into another switch")
public final class MoveControl extends Control {
    @Argument(index = 0, name = "host", description = "The host's name", required = true)
    String hostName = "";

    @Argument(index = 1, name = "switch", description = "The switch's name or id", required = true)
    String switchName = "";

    @Override
    void perform() {
        requireSimulation();
        Layout.Host host = layout().hostNamed(hostName);
        Layout.Switch target = layout().switchNamed(switchName);
        long highest =
                target.ports().stream().mapToLong(Layout.Port::number).max().orElse(0);
        String port = Layout.deviceOf(host.port()).equals(target.id())
                ? host.port()
                : Layout.connectPoint(
                        target.id(), highest + 1 + layout().hosts().indexOf(host));
        network().change(old -> old.with(Kind.LOCATION, host.name(), port));
        System.out.println(port);
    }
}
