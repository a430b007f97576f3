package org.turnstile.app.ui;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the scripts of {@code package.json}: the page's type check, linter, format check and unit tests. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PageScriptsIT {
    private record Result(boolean passed, String output) {}

    private Result installed;

    @BeforeAll
    void installTools() throws InterruptedException {
        // "npm ls" fails if a package is missing or has another version than the one pinned.
        installed = npm("ls");
        if (!installed.passed()) {
            installed = npm("ci", "--no-audit", "--no-fund", "--fetch-retries=0", "--fetch-timeout=60000");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"types", "lint", "style", "test"})
    void passes(String script) throws InterruptedException {
        assumeTrue(installed.passed(), "needs Node.js and npm's registry: " + installed.output());

        Result result = npm("run", script);

        assertThat(result.passed()).withFailMessage(result::output).isTrue();
    }

    private static Result npm(String... arguments) throws InterruptedException {
        try {
            Process npm = new ProcessBuilder(Stream.concat(Stream.of("npm"), Stream.of(arguments))
                            .toList())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(npm.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Result(npm.waitFor() == 0, output);
        } catch (IOException notInstalled) {
            return new Result(false, notInstalled.toString());
        }
    }
}
