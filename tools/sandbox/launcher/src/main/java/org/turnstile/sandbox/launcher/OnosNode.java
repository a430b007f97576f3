package org.turnstile.sandbox.launcher;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.turnstile.adapter.json.Json;
import org.turnstile.sandbox.client.CliClient;
import org.turnstile.sandbox.client.RestClient;
import org.turnstile.sandbox.system.Daemon;
import org.turnstile.sandbox.system.Disk;
import org.turnstile.sandbox.system.Programs;

/** One ONOS process, laid out as ONOS expects: Karaf's folder, and beside it apps, config and VERSION. */
public final class OnosNode {
    static final String CLUSTER_NAME = "sandbox";
    private static final String ONOS_VERSION = "2.5.1";

    private final StateDirectory state;
    private final Settings settings;
    private final String id;
    private final Ports ports;
    private final Path home;
    private final Path karaf;
    private final Daemon daemon;
    private final CliClient cli;
    private final RestClient rest;

    OnosNode(StateDirectory state, Settings settings, int number) {
        this.state = state;
        this.settings = settings;
        id = "node" + number;
        ports = settings.ports().shifted(number - 1);
        home = state.resolve(id);
        karaf = home.resolve("karaf");
        daemon = new Daemon(home, "onos");
        cli = new CliClient(ports.ssh());
        rest = RestClient.onLoopback(ports.rest());
    }

    /** Its name in the cluster: node1, node2 and so on. */
    public String id() {
        return id;
    }

    public Ports ports() {
        return ports;
    }

    public RestClient rest() {
        return rest;
    }

    public CliClient cli() {
        return cli;
    }

    public Path log() {
        return karaf.resolve("data/log/karaf.log");
    }

    public Optional<ProcessHandle> process() {
        return daemon.process();
    }

    public boolean isRunning() {
        return daemon.isRunning();
    }

    /** Shuts the node down in order. */
    public void stop() {
        cli.close();
        daemon.stop();
    }

    /** As {@code kill -9}. */
    public void kill() {
        daemon.kill();
        cli.close();
    }

    Path console() {
        return daemon.console();
    }

    Path karaf() {
        return karaf;
    }

    void requireFreePorts() {
        Ports.requireFree(ports.rest(), "REST", "--rest-port");
        Ports.requireFree(ports.ssh(), "command line", "--ssh-port");
        Ports.requireFree(ports.cluster(), "cluster", "--cluster-port");
        if (settings.ovs()) {
            Ports.requireFree(ports.openFlow(), "OpenFlow", "--openflow-port");
        }
    }

    /** Brings the node's own copy of Karaf up to date, so that a rebuild never changes a running node's files. */
    void install(Path assembly) {
        String edition = Disk.fingerprint(Disk.files(assembly)) + " " + switches();
        Path stamp = home.resolve("edition");
        if (!Disk.readIfPresent(stamp).equals(Optional.of(edition))) {
            // ONOS's own data lies in data/db, and stays.
            Disk.delete(karaf.resolve("data/cache"));
            Disk.delete(karaf.resolve("etc"));
            Disk.copyTree(assembly, karaf);
            Disk.write(stamp, edition);
        }
        Disk.makeDirectory(home.resolve("apps"));
        Disk.makeDirectory(karaf.resolve("deploy"));
        Disk.makeDirectory(karaf.resolve("data/tmp"));
        Disk.write(home.resolve("VERSION"), ONOS_VERSION);
        Disk.write(home.resolve("config/cluster.json"), Json.pretty(clusterConfig()));
        Disk.write(home.resolve("config/component-cfg.json"), Json.pretty(componentConfig()));
    }

    /** Returns at once. */
    void launch(Duration discovery) {
        List<String> command = new ArrayList<>(List.of(
                Programs.java(),
                "-Dkaraf.home=" + karaf,
                "@etc/jvm.options",
                "-Dkaraf.base=" + karaf,
                "-Dkaraf.data=" + karaf.resolve("data"),
                "-Dkaraf.etc=" + karaf.resolve("etc"),
                "-Dkaraf.log=" + karaf.resolve("data/log"),
                "-Djava.io.tmpdir=" + karaf.resolve("data/tmp"),
                "-Dsandbox.port.rest=" + ports.rest(),
                "-Dsandbox.port.ssh=" + ports.ssh(),
                "-Dsandbox.port.openflow=" + ports.openFlow(),
                "-Dsandbox.openflow.socket=" + state.openVswitch().controllerSocket(),
                "-Dsandbox.switches=" + switches(),
                "-Dsandbox.network=" + state.network().path(),
                "-Dsandbox.discovery.millis=" + discovery.toMillis()));
        String extra = System.getenv().getOrDefault("TURNSTILE_ONOS_OPTS", "").strip();
        command.addAll(extra.isEmpty() ? List.of() : List.of(extra.split("\\s+")));
        command.addAll(List.of("-cp", "lib/boot/*" + File.pathSeparator + "lib/jdk9plus/*"));
        command.add("org.apache.karaf.main.Main");
        daemon.start(command, karaf);
    }

    /** The Karaf feature with the switches' providers. */
    private String switches() {
        return settings.ovs() ? "sandbox-openflow" : "sandbox-simulated";
    }

    /** Without a storage node, ONOS runs Raft in its own process. */
    private ObjectNode clusterConfig() {
        ObjectNode config = Json.object().put("name", CLUSTER_NAME).put("clusterSecret", CLUSTER_NAME);
        config.set("node", member(id, ports.cluster()));
        ArrayNode storage = config.putArray("storage");
        if (settings.nodes() > 1) {
            storage.add(member(StorageNode.ID, settings.ports().storage()));
        }
        return config;
    }

    /** ONOS replaces what Karaf's own file says by this, and without it by the standard ports. */
    private ObjectNode componentConfig() {
        ObjectNode config = Json.object();
        config.putObject("org.onosproject.openflow.controller.impl.OpenFlowControllerImpl")
                .put("openflowPorts", Integer.toString(ports.openFlow()));
        return config;
    }

    private static ObjectNode member(String id, int port) {
        return Json.object().put("id", id).put("host", "127.0.0.1").put("port", port);
    }
}
