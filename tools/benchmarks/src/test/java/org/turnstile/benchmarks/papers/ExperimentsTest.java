package org.turnstile.benchmarks.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.turnstile.benchmarks.Main;
import org.turnstile.core.analysis.Method;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.simulator.servers.Discipline;

class ExperimentsTest {
    @Test
    void thePmooWorkloadIsThePapers() {
        assertThat(WaxmanTopology.generate(new Random(1)).switches()).hasSize(100);
        Network network = new PmooWorkload(1).network(new double[] {0.05}, false);
        assertThat(network.flows()).hasSizeBetween(30, 150);
        double busiest = IntStream.range(0, network.servers().size())
                .mapToDouble(server -> 10e6
                        * network.visitsAt(server).size()
                        / network.server(server).service().sustainedRate())
                .max()
                .orElseThrow();
        assertThat(busiest).isCloseTo(1 / 1.1, within(1e-9));
    }

    @Test
    void reorderingBreaksTheFifoBoundButNotItsOwn() {
        SlottedTandem tandem = new SlottedTandem(10, 0.5);
        double fifoBound = tandem.bound(Multiplexing.FIFO, Method.BEST);
        assertThat(tandem.worstDelay(Discipline.fifo(), true, 1)).isLessThan(fifoBound);
        assertThat(tandem.worstDelay(Discipline.shortestInSystem(), true, 1))
                .isBetween(fifoBound, tandem.bound(Multiplexing.REORDERING, Method.BEST));
    }

    @Test
    void theQueuesCommandFindsNoViolationAndPlots(@TempDir Path folder) {
        assertThat(Main.commandLine().execute("queues", "--runs", "1", "--plots", folder.toString()))
                .isZero();
        assertThat(folder.resolve("queues-load.png")).isNotEmptyFile();
    }
}
