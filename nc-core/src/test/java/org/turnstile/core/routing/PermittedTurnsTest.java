package org.turnstile.core.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.turnstile.core.routing.TurnChecks.assertSound;
import static org.turnstile.core.routing.TurnChecks.linkedPairs;
import static org.turnstile.core.routing.TurnChecks.routedPairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultEdge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.core.generator.Topologies;
import org.turnstile.core.generator.Wiring;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

class PermittedTurnsTest {
    private static final PortSettings GIGABIT = PortSettings.builder().rate(1e9).build();
    private static final PortSettings UNKNOWN = PortSettings.builder().build();

    @Property(tries = 400, seed = "1")
    void twoWayLinksKeepEveryPairConnected(@ForAll long seed) {
        Topology topology = scattered(new Random(seed), 0);
        PermittedTurns turns = PermittedTurns.of(topology);

        assertSound(topology, turns);
        assertThat(routedPairs(topology, turns)).isEqualTo(linkedPairs(topology, port -> true));
        assertThat(PermittedTurns.of(topology).prohibited()).isEqualTo(turns.prohibited());
    }

    @Property(tries = 300, seed = "2")
    void oneWayLinksAndUnknownRatesCostNoTwoWayPair(@ForAll long seed) {
        Topology topology = scattered(new Random(seed), 0.2);
        PermittedTurns turns = PermittedTurns.of(topology);
        Graph<String, DefaultEdge> links = TurnChecks.switches(topology, port -> true);

        assertSound(topology, turns);
        assertThat(routedPairs(topology, turns)
                        .containsAll(linkedPairs(topology, port -> links.containsEdge(port.to(), port.from()))))
                .isTrue();
    }

    @Property(tries = 100, seed = "3")
    void oneWayLinksThatCloseNoLoopKeepEveryPairConnected(@ForAll long seed) {
        Random random = new Random(seed);
        Wiring wiring = new Wiring(() -> GIGABIT);
        for (int i = 0; i < 30; i++) {
            int island = random.nextInt(3);
            String from = island + "-" + random.nextInt(5);
            if (random.nextInt(4) == 0) {
                wiring.oneWayLink(from, (island + 1) + "-" + random.nextInt(5));
            } else {
                wiring.link(from, island + "-" + random.nextInt(5));
            }
        }
        Topology topology = wiring.build();

        assertThat(routedPairs(topology, PermittedTurns.of(topology))).isEqualTo(linkedPairs(topology, port -> true));
    }

    @Test
    void aOneWayRingLosesOneTurn() {
        Wiring wiring = new Wiring(() -> GIGABIT);
        IntStream.range(0, 5).forEach(i -> wiring.oneWayLink("s" + i, "s" + ((i + 1) % 5)));

        assertThat(PermittedTurns.of(wiring.build()).prohibited()).hasSize(1);
    }

    @Test
    void aRingLosesOneTurnInEachDirection() {
        List<Turn> prohibited = PermittedTurns.of(Topologies.ring(5, GIGABIT)).prohibited();

        assertThat(prohibited)
                .map(turn -> String.join(" ", turn.firstPort(), turn.secondPort(), turn.from(), turn.via(), turn.to()))
                .containsExactly("s1/1 s0/3 s1 s0 s4", "s4/3 s0/2 s4 s0 s1");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 7})
    void theLongWayRoundARingStaysOpenAsADetour(int size) {
        Wiring wiring = new Wiring(() -> GIGABIT);
        IntStream.range(0, size).forEach(i -> wiring.link("s" + i, "s" + ((i + 1) % size)));
        Topology ring = wiring.host("a", "s1").host("b", "s2").build();

        assertThat(PermittedTurns.of(ring).prohibited()).map(Turn::via).containsExactly("s1", "s1");
    }

    @Test
    void aCompleteGraphLosesAThirdOfItsTurns() {
        Wiring wiring = new Wiring(() -> GIGABIT);
        clique(wiring, "s", 6);

        assertThat(PermittedTurns.of(wiring.build()).prohibited()).hasSize(6 * 5 * 4 / 3);
    }

    @Property(tries = 100, seed = "4")
    void cliquesJoinedAtCutSwitchesStayConnected(@ForAll long seed) {
        Random random = new Random(seed);
        Wiring wiring = new Wiring(() -> GIGABIT);
        for (int i = 0; i < 5; i++) {
            clique(wiring, i + "-", 4);
            if (i > 0) {
                wiring.link("joint" + i, i + "-0").link("joint" + i, random.nextInt(i) + "-" + random.nextInt(4));
            }
        }
        // With hosts in one clique only, the joints weigh nothing and are removed early.
        Topology topology = wiring.host("a", "0-1").host("b", "0-2").build();
        PermittedTurns turns = PermittedTurns.of(topology);

        assertSound(topology, turns);
        assertThat(routedPairs(topology, turns)).hasSize(24 * 23);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 6, 8, 16})
    void aFatTreeKeepsEveryShortestPathInAnyNumbering(int k) {
        Topology tree = Topologies.fatTree(k, GIGABIT);
        for (int seed = 0; seed < (k < 8 ? 15 : 1); seed++) {
            List<String> switches = new ArrayList<>(tree.switches());
            Collections.shuffle(switches, new Random(seed));
            PermittedTurns turns = PermittedTurns.of(Topology.of(switches, tree.ports(), tree.endpoints()));

            // Shortest paths go up and then down, so they take every turn but those from down to up.
            assertThat(turns.prohibited().stream()
                            .filter(turn -> tier(turn.from()) < tier(turn.via()) || tier(turn.to()) < tier(turn.via())))
                    .isEmpty();
        }
    }

    @Test
    void aFlowMayStartOnAnyUsablePortAndEndsAtAnEdgePort() {
        Topology topology = new Wiring(() -> GIGABIT)
                .host("a", "s1")
                .link("s1", "s2")
                .link("s1", "s2")
                .link("s1", "s1")
                .host("b", "s2")
                .build();
        PermittedTurns turns = PermittedTurns.of(topology);

        assertThat(turns.first(0)).containsExactly(0, 1, 3);
        assertThat(turns.next(1)).containsExactly(7);
        assertThat(turns.next(7)).isEmpty();
        assertThat(turns.prohibited()).isEmpty();
    }

    @Property(tries = 200, seed = "5")
    void pathsInUseStayPermittedAfterLinksFail(@ForAll long seed) {
        Random random = new Random(seed);
        Topology before = Topologies.randomLooped(random, 10, 8, 10, () -> GIGABIT);
        List<Port> ports = new ArrayList<>(before.ports());
        for (int i = 0; i < 3; i++) {
            int link = random.nextInt(17);
            for (int port : new int[] {2 * link, 2 * link + 1}) {
                ports.set(port, ports.get(port).toBuilder().settings(UNKNOWN).build());
            }
        }
        Topology after = Topology.of(before.switches(), ports, before.endpoints());
        List<int[]> paths = walks(PermittedTurns.of(before), ports, random);
        PermittedTurns kept = PermittedTurns.of(after).keeping(paths);

        assertSound(after, kept);
        for (int[] path : paths) {
            assertThat(IntStream.range(1, path.length)).allMatch(i -> kept.permits(path[i - 1], path[i]));
        }
        assertThat(kept.keeping(paths)).isSameAs(kept);
    }

    @Test
    void keepingAProhibitedTurnMovesTheGapAndReconnects() {
        Topology ring = Topologies.ring(5, GIGABIT);
        PermittedTurns kept = PermittedTurns.of(ring).keeping(List.of(path(ring, "s4", "s0", "s1", "s2")));

        assertSound(ring, kept);
        assertThat(kept.prohibited()).hasSize(2);
        assertThat(routedPairs(ring, kept)).hasSize(5 * 4);
    }

    @Property(tries = 40, seed = "6")
    void keepingOneProhibitedTurnCutsNobodyOffInALargeSparseNetwork(@ForAll long seed) {
        Random random = new Random(seed);
        Topology topology = Topologies.randomLooped(random, 60, 15, 60, () -> GIGABIT);
        PermittedTurns fresh = PermittedTurns.of(topology);
        Turn turn = fresh.prohibited().get(random.nextInt(fresh.prohibited().size()));
        List<String> ids = topology.ports().stream().map(Port::id).toList();
        int[] path = {ids.indexOf(turn.firstPort()), ids.indexOf(turn.secondPort())};

        assertThat(routedPairs(topology, fresh.keeping(List.of(path)))).hasSize(60 * 59);
    }

    @Test
    void refusesPathsWithAGapOrACycle() {
        Topology ring = Topologies.ring(3, GIGABIT);
        PermittedTurns turns = PermittedTurns.of(ring);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> turns.keeping(List.of(path(ring, "s0", "s1", "s2", "s0", "s1"))))
                .withMessageContaining("cycle");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> turns.keeping(List.of(new int[] {0, 1})))
                .withMessage("port s0/2 cannot follow port s0/1");
    }

    /** Any graph: parallel links, self-loops and separate parts, with a share of one-way links and unknown rates. */
    private static Topology scattered(Random random, double odd) {
        Wiring wiring = new Wiring(() -> random.nextDouble() < odd / 2 ? UNKNOWN : GIGABIT);
        int switches = 1 + random.nextInt(16);
        for (int i = 0; i < switches; i++) {
            wiring.addSwitch("s" + i);
            if (random.nextBoolean()) {
                wiring.host("h" + i, "s" + i);
            }
        }
        for (int links = random.nextInt(3 * switches); links > 0; links--) {
            String one = "s" + random.nextInt(switches);
            String other = "s" + random.nextInt(switches);
            if (random.nextDouble() < odd) {
                wiring.oneWayLink(one, other);
            } else {
                wiring.link(one, other);
            }
        }
        return wiring.build();
    }

    private static List<int[]> walks(PermittedTurns turns, List<Port> ports, Random random) {
        List<int[]> walks = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            int[] walk = IntStream.iterate(random.nextInt(ports.size()), port -> port >= 0, port -> {
                        int[] next = turns.next(port);
                        return next.length == 0 ? -1 : next[random.nextInt(next.length)];
                    })
                    .toArray();
            if (Arrays.stream(walk).allMatch(port -> ports.get(port).settings().rate() > 0)) {
                walks.add(walk);
            }
        }
        return walks;
    }

    private static int[] path(Topology topology, String... switches) {
        List<String> links =
                topology.ports().stream().map(port -> port.from() + port.to()).toList();
        return IntStream.range(1, switches.length)
                .map(i -> links.indexOf(switches[i - 1] + switches[i]))
                .toArray();
    }

    private static void clique(Wiring wiring, String prefix, int size) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                wiring.link(prefix + i, prefix + j);
            }
        }
    }

    private static int tier(String name) {
        return List.of("edge", "agg", "core").indexOf(name.replaceAll("\\d", ""));
    }
}
