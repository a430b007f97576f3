package org.turnstile.sandbox.launcher;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.sandbox.network.NetworkFile;
import org.turnstile.sandbox.ovs.OpenVswitch;
import org.turnstile.sandbox.system.Disk;
import org.turnstile.sandbox.system.SandboxException;

/** The directory with everything that one sandbox writes. */
final class StateDirectory {
    /** Also marks the directory as a sandbox's, so that no other is ever wiped. */
    private static final String LOCK = "sandbox.lock";

    private final Path root;

    StateDirectory(Path root) {
        try {
            // Processes are recognised by this path, so it has to be the same however the user spells it.
            this.root = root.toFile().getCanonicalFile().toPath();
        } catch (IOException e) {
            throw new SandboxException("cannot find " + root, e);
        }
    }

    Path root() {
        return root;
    }

    Path resolve(String name) {
        return root.resolve(name);
    }

    NetworkFile network() {
        return new NetworkFile(resolve("network/network.json"));
    }

    OpenVswitch openVswitch() {
        return new OpenVswitch(resolve("ovs"));
    }

    /** The app's port figures for the network. */
    Path portsConfig() {
        return resolve("ports.json");
    }

    /** The port figures as they were last pushed to the network config. */
    Path pushedConfig() {
        return resolve("ports.pushed.json");
    }

    /** The fingerprint of the OAR that was last installed. */
    Path installedOar() {
        return resolve("installed-oar");
    }

    Optional<Settings> settings() {
        return Optional.of(resolve("settings.json"))
                .filter(file -> isClaimed() && Files.exists(file))
                .map(file -> Json.read(file, Settings::read));
    }

    void save(Settings settings) {
        Disk.write(resolve("settings.json"), Json.pretty(settings.toJson()));
        Disk.makeDirectory(resolve("network"));
    }

    /** Runs the task while no other process starts or stops this sandbox. */
    void exclusively(Consumer<String> progress, Runnable task) {
        if (!isClaimed() && !Disk.list(Disk.makeDirectory(root)).isEmpty()) {
            throw new BadInputException(root.toString(), "holds other files: give the sandbox a directory of its own");
        }
        try (FileChannel guard = FileChannel.open(resolve(LOCK), CREATE, WRITE)) {
            if (guard.tryLock() == null) {
                progress.accept("Waiting for another command on this sandbox");
                guard.lock();
            }
            task.run();
        } catch (IOException e) {
            throw new SandboxException("cannot lock " + root, e);
        }
    }

    /** Call it while holding the lock. */
    void wipe() {
        Disk.list(root).stream().filter(entry -> !entry.endsWith(LOCK)).forEach(Disk::delete);
    }

    private boolean isClaimed() {
        return Files.exists(resolve(LOCK));
    }
}
