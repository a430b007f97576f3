package org.turnstile.sandbox.launcher;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.turnstile.sandbox.system.Daemon;
import org.turnstile.sandbox.system.Disk;
import org.turnstile.sandbox.system.Programs;

/**
 * The Atomix process that holds a cluster's Raft partitions, as in a production ONOS. The Raft that ONOS embeds cannot
 * span nodes: they find one another only through storage nodes.
 */
final class StorageNode {
    static final String ID = "storage";

    /** Atomix and what it needs, as directories of Karaf's repository. */
    private static final List<String> LIBRARIES = List.of(
            "io/atomix",
            "io/netty",
            "io/github/classgraph",
            "com/typesafe",
            "com/esotericsoftware",
            "com/google/guava",
            "org/apache/commons",
            "org/objenesis",
            "org/ow2/asm/asm/5.2",
            "org/ops4j/pax/logging/pax-logging-api",
            "org/apache/felix/org.apache.felix.framework",
            "org/turnstile/sandbox-providers");

    private final Path home;
    private final int port;
    private final Daemon daemon;

    StorageNode(StateDirectory state, Ports ports) {
        home = state.resolve(ID);
        port = ports.storage();
        daemon = new Daemon(home, "atomix");
    }

    Daemon daemon() {
        return daemon;
    }

    void requireFreePort() {
        Ports.requireFree(port, "storage node", "--storage-port");
    }

    /** Runs from the jars of a node's Karaf, and returns at once. */
    void launch(Path karaf) {
        String classPath = LIBRARIES.stream()
                .flatMap(library -> Disk.files(karaf.resolve("system/" + library)).stream())
                .map(jar -> karaf.relativize(jar).toString())
                .filter(jar -> jar.endsWith(".jar"))
                .collect(Collectors.joining(File.pathSeparator));
        Disk.makeDirectory(home);
        daemon.start(
                List.of(
                        Programs.java(),
                        "-Dsandbox.storage=" + home,
                        "@etc/jvm.options",
                        "-Dorg.ops4j.pax.logging.DefaultServiceLog.level=INFO",
                        "-cp",
                        classPath,
                        "org.turnstile.sandbox.storage.RaftServer",
                        OnosNode.CLUSTER_NAME,
                        ID,
                        Integer.toString(port)),
                karaf);
    }
}
