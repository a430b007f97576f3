package org.turnstile.sandbox.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DaemonTest {
    @Test
    void isFoundAgainByItsDirectoryAndStopped(@TempDir Path directory) {
        Disk.write(directory.resolve("input"), "");
        new Daemon(directory, "tail")
                .start(List.of("tail", "-f", directory.resolve("input").toString()), directory);

        Daemon found = new Daemon(directory, "tail");
        assertThat(found.isRunning()).isTrue();
        found.stop();
        assertThat(found.isRunning()).isFalse();
    }

    @Test
    void aProcessThatInheritedTheIdIsLeftAlone(@TempDir Path directory) throws IOException {
        Process stranger = new ProcessBuilder("sleep", "60").start();
        try {
            Disk.write(directory.resolve("onos.pid"), Long.toString(stranger.pid()));
            Daemon daemon = new Daemon(directory, "onos");
            assertThat(daemon.isRunning()).isFalse();
            daemon.stop();
            assertThat(stranger.isAlive()).isTrue();
        } finally {
            stranger.destroy();
        }
    }
}
