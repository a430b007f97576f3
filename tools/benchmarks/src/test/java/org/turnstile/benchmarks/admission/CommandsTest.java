package org.turnstile.benchmarks.admission;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.turnstile.benchmarks.Main;

class CommandsTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void drivesChameleonToTheCountOfAnIndependentRun() {
        int exit = run("capacity --networks fat-tree-4 --workloads uniform --systems chameleon,silo --seeds 3"
                + " --refusals 1 --warm-up 0");

        assertThat(exit).isZero();
        assertThat(out.toString())
                .containsPattern("fat-tree-4 +uniform +3 +chameleon +395 +395 .* 0.5 0.1 1 6 24")
                .containsPattern("3 +silo +\\d+");
    }

    @Test
    void timesAdmissionsAndRefusalsApart() {
        assertThat(run("scale --sizes 4=200 --samples 30")).isZero();
        assertThat(out.toString())
                .containsPattern("4 +200 +0 ")
                .containsPattern("as before +admitted +30 ")
                .containsPattern("to one host +refused +6 ");
    }

    @Test
    void aMissingReferenceFileIsOneLine(@TempDir Path empty) {
        assertThat(run("capacity --networks geant --reference " + empty)).isEqualTo(2);
        assertThat(err.toString()).hasLineCount(1).contains("Geant2012.graphml is missing");
    }

    @Test
    void anOddFatTreeIsOneLine() {
        assertThat(run("scale --sizes 5=100")).isEqualTo(2);
        assertThat(err.toString()).hasLineCount(1).contains("k must be even");
    }

    @Test
    void theBudgetSearchClimbsAndKeepsAnUplinkOut() {
        Budgets best = BudgetSearch.improve(
                Budgets.of(0, 1, 1), 200, budgets -> (int) -Math.abs(1e6 * budgets.queueSeconds()[0] - 3000));

        assertThat(best.hasUplink()).isFalse();
        assertThat(best.queueSeconds()[0]).isBetween(2.8e-3, 3.2e-3);
    }

    private int run(String arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(arguments.split(" "));
    }
}
