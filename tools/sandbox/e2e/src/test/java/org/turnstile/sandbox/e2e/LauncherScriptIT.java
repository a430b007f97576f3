package org.turnstile.sandbox.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.turnstile.sandbox.harness.Launcher;
import org.turnstile.sandbox.launcher.Checkout;
import org.turnstile.sandbox.system.Disk;

/** When the script builds. It runs in a skeleton of the tree, with stand-ins for Maven and Java that note their calls. */
class LauncherScriptIT {
    private final Path root;
    private final Path bin;
    private final Launcher turnstile;

    LauncherScriptIT(@TempDir Path directory) throws IOException {
        root = directory.toRealPath().resolve("my checkout");
        bin = directory.resolve("jdk/bin");
        for (String module : List.of("nc-core", "topology-adapter", "tools/planner", "onos-app")) {
            Disk.write(root.resolve(module + "/pom.xml"), "");
            Disk.write(root.resolve(module + "/src/main/Code.java"), "");
        }
        Disk.write(root.resolve("pom.xml"), "");
        Files.copy(
                Checkout.current().root().resolve("turnstile"),
                root.resolve("turnstile"),
                StandardCopyOption.COPY_ATTRIBUTES);
        program("java", "printf '%s\\n' \"$@\"");
        program(
                "mvn",
                "echo \"$*\" >> builds; echo noise; sleep 0.3; mkdir -p tools/planner/target; touch tools/planner/target/turnstile-planner.jar");
        Path link = Files.createSymbolicLink(directory.resolve("link"), root.resolve("turnstile"));
        turnstile = new Launcher(
                link,
                directory,
                Map.of(
                        "PATH",
                        bin + ":" + System.getenv("PATH"),
                        "JAVA_HOME",
                        bin.getParent().toString()));
    }

    @Test
    void buildsOnceAndPassesArgumentsOnUnchanged() {
        Launcher.Result first = turnstile.run("plan", "a file.json", "*");
        assertThat(first.err()).contains("building the planner");
        assertThat(first.out())
                .doesNotContain("noise")
                .endsWith(root + "/tools/planner/target/turnstile-planner.jar\nplan\na file.json\n*\n");
        assertThat(turnstile.run("fit").err()).isEmpty();
        assertThat(builds())
                .singleElement()
                .asString()
                .contains("tools/planner")
                .doesNotContain("sandbox");
    }

    @Test
    void buildsAgainOnlyForSourceThatTheCommandUses() throws IOException {
        turnstile.run("plan");
        edit("onos-app/src/main/Code.java");
        turnstile.run("plan");
        assertThat(builds()).hasSize(1);
        edit("nc-core/src/main/Code.java");
        turnstile.run("plan");
        assertThat(builds()).hasSize(2);
    }

    @Test
    void takesWhatMavenHasBuiltWithoutIt() {
        Disk.write(root.resolve("tools/planner/target/turnstile-planner.jar"), "");
        assertThat(turnstile.run("plan").err()).isEmpty();
        assertThat(builds()).isEmpty();
    }

    @Test
    void twoAtOnceShareOneBuild() {
        CompletableFuture<Launcher.Result> other = CompletableFuture.supplyAsync(() -> turnstile.run("analyze"));
        assertThat(turnstile.run("plan").exitCode()).isZero();
        assertThat(other.join().exitCode()).isZero();
        assertThat(builds()).hasSize(1);
    }

    @Test
    void aFailedBuildIsShownAndTriedAgain() {
        program("mvn", "echo \"$*\" >> builds; echo 'Code.java does not compile'; exit 1");
        Launcher.Result result = turnstile.run("plan");
        assertThat(result.exitCode()).isOne();
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("Code.java does not compile");
        turnstile.run("plan");
        assertThat(builds()).hasSize(2);
    }

    @Test
    void anUnknownCommandIsBadInput() {
        Launcher.Result result = turnstile.run("plna");
        assertThat(result.exitCode()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains("plna");
    }

    private void edit(String file) throws IOException {
        Files.setLastModifiedTime(root.resolve(file), FileTime.from(Instant.now()));
    }

    private List<String> builds() {
        return Disk.readIfPresent(root.resolve("builds")).orElse("").lines().toList();
    }

    private void program(String name, String body) {
        Disk.write(bin.resolve(name), "#!/bin/sh\n" + body + "\n");
        assertThat(bin.resolve(name).toFile().setExecutable(true)).isTrue();
    }
}
