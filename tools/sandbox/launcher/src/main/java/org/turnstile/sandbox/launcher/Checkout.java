package org.turnstile.sandbox.launcher;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import org.turnstile.sandbox.system.Disk;
import org.turnstile.sandbox.system.SandboxException;

/** Where the source tree keeps what the sandbox is made from. */
public record Checkout(Path root) {
    /** The tree that the launcher script, or Maven for a test, names in the property {@code turnstile.root}. */
    public static Checkout current() {
        return new Checkout(Path.of(System.getProperty("turnstile.root", "")).toAbsolutePath());
    }

    public Path defaultState() {
        return root.resolve(".sandbox");
    }

    public Path defaultTopology() {
        return root.resolve("config/topologies/ring.json");
    }

    /** Slow enough, and with enough processing delay, for a switch that is a process. */
    public Path softwareTopology() {
        return root.resolve("config/topologies/software-ring.json");
    }

    /** Turnstile's own OAR. */
    public Path oar() {
        return oarOf("onos-app");
    }

    /** The newest OAR that the module has built. */
    public Path oarOf(String module) {
        Path target = built(module + "/target");
        Optional<Path> newest = Disk.list(target).stream()
                .filter(file -> file.toString().endsWith(".oar"))
                .max(Comparator.comparing(file -> file.toFile().lastModified()));
        return newest.orElseThrow(() -> new SandboxException(target + " holds no OAR: run mvn package"));
    }

    Path karaf() {
        return built("tools/sandbox/onos/target/karaf");
    }

    private Path built(String path) {
        if (!Files.exists(root.resolve(path))) {
            throw new SandboxException(root.resolve(path) + " is not built: run mvn package");
        }
        return root.resolve(path);
    }
}
