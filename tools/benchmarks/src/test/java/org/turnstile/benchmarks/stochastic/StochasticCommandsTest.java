package org.turnstile.benchmarks.stochastic;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.turnstile.benchmarks.Main;

class StochasticCommandsTest {
    private static String run(String... args) {
        StringWriter out = new StringWriter();
        assertThat(Main.commandLine()
                        .setOut(new PrintWriter(out, true))
                        .setErr(new PrintWriter(new StringWriter()))
                        .execute(args))
                .isZero();
        return out.toString();
    }

    @Test
    void theCurvesAreDrawnAndTabulated(@TempDir Path folder) {
        // Twelve servers need 84 slots, or 82 with the martingale step, in an independent implementation.
        assertThat(run("stochastic-curves", "--slots", "0", "--out", folder.toString()))
                .containsPattern("12 +\\d+ +84 +82");
        assertThat(folder.toFile().list()).hasSize(5);
    }

    @Test
    void moreVideoFlowsFitWithEpsilon() {
        String row = run("statistical-capacity", "-k", "2", "--rate", "100Mbps", "--mix", "VIDEO", "--refusals", "5")
                .lines()
                .reduce((first, second) -> second)
                .orElseThrow();
        String[] cells = row.split(" +");
        // Two hosts, each of whose links carries 49 flows at their peak with frame overhead.
        assertThat(Integer.parseInt(cells[1])).isBetween(1, 98);
        assertThat(Integer.parseInt(cells[2])).isGreaterThan(2 * 98);
    }
}
