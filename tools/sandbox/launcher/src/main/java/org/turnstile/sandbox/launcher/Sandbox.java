package org.turnstile.sandbox.launcher;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.turnstile.sandbox.network.Layout;
import org.turnstile.sandbox.network.Network;
import org.turnstile.sandbox.network.NetworkFile;
import org.turnstile.sandbox.system.Disk;
import org.turnstile.sandbox.system.SandboxException;

/** The processes of one state directory: its ONOS nodes, their storage node and their network. */
public final class Sandbox {
    public static final Duration DEFAULT_LIMIT = Duration.ofMinutes(5);
    public static final String APP_CONFIG = "/onos/v1/network/configuration/apps/" + Applications.TURNSTILE;

    private final Checkout checkout = Checkout.current();
    private final StateDirectory state;
    private final Duration limit;
    private final Consumer<String> progress;
    private List<OnosNode> nodes;

    /** The limit is on each wait for ONOS. */
    public Sandbox(Path stateDirectory, Duration limit, Consumer<String> progress) {
        state = new StateDirectory(stateDirectory);
        this.limit = limit;
        this.progress = progress;
        nodes = savedNodes();
    }

    public Path directory() {
        return state.root();
    }

    /** Those of the last start. */
    public Optional<Settings> settings() {
        return state.settings();
    }

    /** The nodes of the last start, running or not. */
    public List<OnosNode> nodes() {
        return nodes;
    }

    public List<OnosNode> runningNodes() {
        return nodes.stream().filter(OnosNode::isRunning).toList();
    }

    /** The first node that runs. */
    public OnosNode node() {
        return runningNodes().stream()
                .findFirst()
                .orElseThrow(() -> new SandboxException(
                        "no sandbox runs in " + state.root() + ": start one with ./turnstile sandbox start"));
    }

    public NetworkFile network() {
        return state.network();
    }

    public Applications applications() {
        return new Applications(node(), limit);
    }

    /**
     * Returns when the app answers and sees the whole network. On a running sandbox it starts the nodes that are down,
     * and brings the topology and the OAR up to date. If it fails, what it started is ended.
     */
    public void start(StartRequest request) {
        Optional<Blueprint> given = request.topology().map(Blueprint::read);
        state.exclusively(progress, () -> {
            nodes = savedNodes();
            if (request.fresh()) {
                // A port that another program holds must not cost the user the old state.
                kill();
                nodesOf(request.settings()).forEach(OnosNode::requireFreePorts);
                state.wipe();
            }
            boolean running = !runningNodes().isEmpty();
            adopt(request.settings(), running);
            Optional<Blueprint> blueprint = given.or(() -> Files.exists(state.portsConfig())
                    ? Optional.empty()
                    : Optional.of(Blueprint.read(checkout.defaultTopology())));
            undoingFailure(running, () -> bringUp(request, blueprint));
        });
    }

    /** Shuts everything down. The state stays. */
    public void stop() {
        if (state.settings().isPresent()) {
            state.exclusively(progress, () -> {
                nodes.parallelStream().forEach(OnosNode::stop);
                kill();
            });
        }
    }

    /** Ends every process at once. */
    public void kill() {
        nodes.forEach(OnosNode::kill);
        settings()
                .ifPresent(settings ->
                        new StorageNode(state, settings.ports()).daemon().kill());
    }

    /** Starts nodes that are down, and returns when ONOS answers on them. The network stays as it is. */
    public void boot(List<OnosNode> down, Duration discovery) {
        Settings settings = settings().orElseThrow();
        StorageNode storage = new StorageNode(state, settings.ports());
        down.forEach(OnosNode::requireFreePorts);
        down.forEach(node -> node.install(checkout.karaf()));
        if (settings.nodes() > 1 && !storage.daemon().isRunning()) {
            storage.requireFreePort();
            storage.launch(nodes.get(0).karaf());
        }
        List<Watch> watches = down.stream().map(node -> new Watch(node, limit)).toList();
        down.forEach(node -> node.launch(discovery));
        watches.forEach(watch -> watch.until("ONOS to boot", new Readiness(watch.node())::onosAnswers));
    }

    /** Rebuilds the network of a running sandbox, and sets the app's port figures to the blueprint's. */
    public void load(Blueprint blueprint) {
        network().write(blueprint.layout());
        configure(blueprint);
    }

    /** Replaces the installed Turnstile, if there is one. Its data stays. */
    public void installTurnstile(Path oar) {
        Disk.delete(oarStamp());
        if (applications().stateOf(Applications.TURNSTILE).isPresent()) {
            applications().uninstall(Applications.TURNSTILE);
        }
        applications().install(oar);
        Disk.write(oarStamp(), Disk.fingerprint(List.of(oar)));
    }

    /** Waits until ONOS, on every running node, has the network as it is now. */
    public void awaitDiscovery() {
        Network network = network().read();
        for (OnosNode node : runningNodes()) {
            new Watch(node, limit).until("ONOS to discover the network", () -> new Readiness(node).onosSees(network));
        }
    }

    /** Waits until the app, on every running node, answers and has the network as it is now. */
    public void awaitApp() {
        awaitDiscovery();
        Network network = network().read();
        for (OnosNode node : runningNodes()) {
            Watch watch = new Watch(node, limit);
            watch.until("the app to answer", new Readiness(node)::appAnswers);
            watch.until("the app to see the network", () -> new Readiness(node).appSees(network));
        }
    }

    private void adopt(Settings settings, boolean running) {
        Optional<Settings> old = state.settings();
        if (running && !old.equals(Optional.of(settings))) {
            throw new SandboxException("the sandbox in " + state.root()
                    + " runs with other ports, nodes or switches: stop it first, or choose another --state");
        }
        if (old.isPresent() && (old.get().nodes() > 1) != (settings.nodes() > 1)) {
            throw new SandboxException("one node and a cluster cannot share their state: add --fresh");
        }
        if (!running) {
            kill();
            state.save(settings);
            nodes = savedNodes();
        }
    }

    private void bringUp(StartRequest request, Optional<Blueprint> blueprint) {
        blueprint.ifPresent(it -> it.notes().forEach(progress));
        Layout layout = blueprint
                .map(Blueprint::layout)
                .orElseGet(() -> network().read().layout());
        network().write(layout);
        List<OnosNode> down = nodes.stream().filter(node -> !node.isRunning()).toList();
        if (!down.isEmpty()) {
            progress.accept("Starting ONOS with " + layout.switches().size() + " switches and "
                    + layout.hosts().size() + " hosts");
            boot(down, request.discovery());
        }
        // An unchanged file does not undo what the user has configured since.
        blueprint
                .filter(it -> !Disk.readIfPresent(state.portsConfig()).equals(Optional.of(it.portsConfig())))
                .ifPresent(this::configure);
        request.oar().ifPresentOrElse(this::provide, this::awaitDiscovery);
    }

    private void provide(Path oar) {
        Optional<String> installed = applications().stateOf(Applications.TURNSTILE);
        if (installed.isEmpty() || !Disk.readIfPresent(oarStamp()).orElse("").equals(Disk.fingerprint(List.of(oar)))) {
            progress.accept("Installing " + oar.getFileName());
            installTurnstile(oar);
        } else if (!installed.get().equals("ACTIVE")) {
            applications().activate(Applications.TURNSTILE);
        }
        awaitApp();
    }

    private void configure(Blueprint blueprint) {
        node().rest().post(APP_CONFIG + "/ports", blueprint.portsConfig()).ok();
        Disk.write(state.portsConfig(), blueprint.portsConfig());
    }

    /** Ends the processes if the task fails or the user interrupts it, unless they ran before. */
    private void undoingFailure(boolean ranBefore, Runnable task) {
        Thread undo = new Thread(ranBefore ? () -> {} : this::kill);
        Runtime.getRuntime().addShutdownHook(undo);
        boolean done = false;
        try {
            task.run();
            done = true;
        } finally {
            if (!done && !ranBefore) {
                kill();
            }
            Runtime.getRuntime().removeShutdownHook(undo);
        }
    }

    private Path oarStamp() {
        return state.resolve("installed-oar");
    }

    private List<OnosNode> savedNodes() {
        return state.settings().map(this::nodesOf).orElse(List.of());
    }

    private List<OnosNode> nodesOf(Settings settings) {
        return IntStream.rangeClosed(1, settings.nodes())
                .mapToObj(number -> new OnosNode(state, settings, number))
                .toList();
    }
}
