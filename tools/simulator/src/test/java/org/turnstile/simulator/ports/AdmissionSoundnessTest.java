package org.turnstile.simulator.ports;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.turnstile.simulator.ports.Siege.Claim;

/**
 * No packet is late and no queue too long on random networks that are filled until they refuse, then changed and filled
 * again, and then lose a link. {@code -Dturnstile.seeds=N} tries more networks.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdmissionSoundnessTest {
    private static final int SEEDS = Integer.getInteger("turnstile.seeds", 30);
    private static final int VICTIMS = 4;
    private static final int CHANGES = 8;

    /** One state of one network after the attack. */
    private record Finding(long seed, String stage, List<Claim> delays, List<Claim> backlogs) {}

    private final List<Finding> findings = new ArrayList<>();

    @BeforeAll
    void attackEveryNetwork() {
        LongStream.rangeClosed(1, SEEDS).forEach(seed -> {
            RandomNetwork network = new RandomNetwork(seed);
            network.fillTo(4);
            attack(network, seed, "sparse");
            network.fill();
            attack(network, seed, "filled");
            network.churn();
            network.fill();
            attack(network, seed, "changed");
            network.failLink();
            attack(network, seed, "repaired");
        });
    }

    @Test
    void noPacketIsLaterThanItsBound() {
        findings.forEach(finding -> assertThat(broken(finding.delays(), 1))
                .as("seed %d, %s", finding.seed(), finding.stage())
                .isEmpty());
    }

    @Test
    void noQueueExceedsItsBacklogBound() {
        findings.forEach(finding -> assertThat(broken(finding.backlogs(), 1))
                .as("seed %d, %s", finding.seed(), finding.stage())
                .isEmpty());
    }

    @Test
    void theSameChecksFailOnMostNetworksWhenBoundsAreCutByAThird() {
        assertThat(findings.stream()
                        .filter(finding -> !broken(finding.delays(), 2.0 / 3).isEmpty())
                        .count())
                .isGreaterThan(findings.size() / 2);
        assertThat(findings.stream()
                        .filter(finding -> !broken(finding.backlogs(), 2.0 / 3).isEmpty())
                        .count())
                .isGreaterThan(findings.size() / 2);
    }

    @Test
    void theCostlierAnalysesAreAttackedToo() {
        assertThat(findings.stream()
                        .flatMap(finding -> finding.delays().stream())
                        .filter(claim -> !claim.method().equals("tfa"))
                        .count())
                .isGreaterThan(SEEDS);
    }

    private void attack(RandomNetwork network, long seed, String stage) {
        Siege siege = new Siege(network.state(), seed).attack(VICTIMS, CHANGES);
        findings.add(new Finding(seed, stage, siege.delays(), siege.backlogs()));
    }

    private static List<Claim> broken(List<Claim> claims, double share) {
        return claims.stream().filter(claim -> claim.isBroken(share)).toList();
    }
}
