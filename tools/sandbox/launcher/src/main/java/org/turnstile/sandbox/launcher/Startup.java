package org.turnstile.sandbox.launcher;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.turnstile.sandbox.network.Layout;
import org.turnstile.sandbox.ovs.OpenVswitch;
import org.turnstile.sandbox.system.Cleanup;
import org.turnstile.sandbox.system.Disk;
import org.turnstile.sandbox.system.SandboxException;

/** Carries out one {@link StartRequest}. Whatever can be refused is refused before anything changes. */
final class Startup {
    private final Sandbox sandbox;
    private final StateDirectory state;
    private final StartRequest request;
    private final Settings settings;
    private final Consumer<String> progress;

    Startup(Sandbox sandbox, StateDirectory state, StartRequest request, Consumer<String> progress) {
        this.sandbox = sandbox;
        this.state = state;
        this.request = request;
        this.progress = progress;
        settings = request.settings();
    }

    void run() {
        Optional<Blueprint> blueprint =
                request.topology().or(this::firstTopology).map(Blueprint::read);
        if (settings.ovs()) {
            OpenVswitch.obstacle().ifPresent(reason -> {
                throw new SandboxException(reason);
            });
            blueprint.map(Blueprint::layout).ifPresent(OpenVswitch::requireBuildable);
        }
        state.exclusively(progress, () -> {
            sandbox.findNodes();
            boolean running = !request.fresh() && !sandbox.runningNodes().isEmpty();
            if (!request.fresh()) {
                state.settings().ifPresent(old -> requireCompatible(old, running));
            }
            if (!running) {
                prepare();
            }
            undoingFailure(running, () -> bringUp(blueprint));
        });
    }

    private Optional<Path> firstTopology() {
        if (!request.fresh() && Files.exists(state.portsConfig())) {
            return Optional.empty();
        }
        Checkout checkout = Checkout.current();
        return Optional.of(settings.ovs() ? checkout.softwareTopology() : checkout.defaultTopology());
    }

    private void requireCompatible(Settings old, boolean running) {
        if (running && !old.equals(settings)) {
            throw new SandboxException("the sandbox in " + state.root()
                    + " runs with other ports, nodes or switches: stop it first, or choose another --state");
        }
        if ((old.nodes() > 1) != (settings.nodes() > 1) || old.ovs() != settings.ovs()) {
            throw new SandboxException("the state in " + state.root() + " is that of "
                    + (old.ovs() ? "--ovs" : old.nodes() > 1 ? "--nodes " + old.nodes() : "one simulated node")
                    + ": start it so again, add --fresh, or choose another --state");
        }
    }

    private void prepare() {
        sandbox.kill();
        // A port that another program holds must not cost the user the old state.
        sandbox.nodesOf(settings).forEach(OnosNode::requireFreePorts);
        if (settings.nodes() > 1) {
            new StorageNode(state, settings.ports()).requireFreePort();
        }
        if (request.fresh()) {
            state.wipe();
        }
        state.save(settings);
        sandbox.findNodes();
    }

    private void bringUp(Optional<Blueprint> blueprint) {
        blueprint.ifPresent(it -> it.notes().forEach(progress));
        Layout layout = blueprint
                .map(Blueprint::layout)
                .orElseGet(() -> state.network().read().layout());
        sandbox.cable(layout);
        blueprint.ifPresent(it -> Disk.write(state.portsConfig(), it.portsConfig()));
        List<OnosNode> down =
                sandbox.nodes().stream().filter(node -> !node.isRunning()).toList();
        if (!down.isEmpty()) {
            progress.accept("Starting ONOS with " + layout.switches().size() + " switches and "
                    + layout.hosts().size() + " hosts");
            sandbox.boot(down, request.discovery());
        }
        // An unchanged topology does not undo what the user has configured since.
        if (!Disk.readIfPresent(state.portsConfig()).equals(Disk.readIfPresent(state.pushedConfig()))) {
            sandbox.pushConfig();
        }
        request.oar().ifPresentOrElse(this::provide, sandbox::awaitDiscovery);
    }

    private void provide(Path oar) {
        Optional<String> installed = sandbox.applications().stateOf(Applications.TURNSTILE);
        String fingerprint = Disk.fingerprint(List.of(oar));
        if (installed.isEmpty() || !Disk.readIfPresent(state.installedOar()).equals(Optional.of(fingerprint))) {
            progress.accept("Installing " + oar.getFileName());
            sandbox.installTurnstile(oar);
        } else if (!installed.get().equals("ACTIVE")) {
            sandbox.applications().activate(Applications.TURNSTILE);
        }
        sandbox.awaitApp();
    }

    /** Ends the processes if the task fails or the user interrupts it, unless they ran before. */
    private void undoingFailure(boolean ranBefore, Runnable task) {
        if (ranBefore) {
            task.run();
            return;
        }
        try (Cleanup cleanup = new Cleanup(sandbox::kill)) {
            task.run();
            cleanup.cancel();
        }
    }
}
