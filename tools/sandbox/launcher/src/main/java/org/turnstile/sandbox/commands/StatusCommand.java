package org.turnstile.sandbox.commands;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.sandbox.client.Login;
import org.turnstile.sandbox.launcher.OnosNode;
import org.turnstile.sandbox.launcher.Readiness;
import org.turnstile.sandbox.launcher.Sandbox;
import org.turnstile.sandbox.network.Layout;
import org.turnstile.sandbox.ovs.OpenVswitch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "status", description = "Show the nodes and their addresses. Exit with 1 if none runs.")
final class StatusCommand implements Callable<Integer> {
    @Mixin
    StateOption state = new StateOption();

    @Override
    public Integer call() {
        Sandbox sandbox = state.inUse();
        if (sandbox.runningNodes().isEmpty()) {
            System.out.println("The sandbox is not running.");
            return 1;
        }
        describe(sandbox).forEach(System.out::println);
        return 0;
    }

    static List<String> describe(Sandbox sandbox) {
        Layout layout = sandbox.network().read().layout();
        List<String> lines = new ArrayList<>();
        lines.add("The sandbox is running with " + layout.switches().size() + " switches and "
                + layout.hosts().size() + " hosts. Login: " + Login.USER + " / " + Login.PASSWORD);
        for (OnosNode node : sandbox.nodes()) {
            lines.add(node.id() + ": "
                    + node.process().map(process -> "process " + process.pid()).orElse("down"));
            if (node.isRunning()) {
                lines.add("  REST  " + node.rest().uri("/onos/turnstile/flows")
                        + (new Readiness(node).appAnswers() ? "" : " (the app does not answer)"));
                lines.add("  Page  " + node.rest().uri("/onos/turnstile/ui"));
                lines.add("  CLI   ssh -p " + node.ports().ssh() + " -o HostKeyAlgorithms=+ssh-rsa " + Login.USER
                        + "@127.0.0.1");
            }
            lines.add("  Log   " + node.log());
        }
        if (sandbox.settings().orElseThrow().ovs()) {
            OpenVswitch real = sandbox.openVswitch();
            lines.add("Open vSwitch: " + (real.isRunning() ? "OVS_RUNDIR=" + real.directory() : "down"));
            lines.add("  The switches' ports: ip -n " + real.namespaces().ofSwitches() + " link");
            layout.hosts()
                    .forEach(host -> lines.add("  " + SafeText.of(host.name()) + " (" + host.ip() + "): ip netns exec "
                            + real.namespaces().of(host) + " COMMAND"));
        }
        return lines;
    }
}
