package org.turnstile.adapter.saihu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.core.analysis.BestBounds;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.Method;
import org.turnstile.core.network.Network;

/** Our bounds against exact values and against those of NetCal DNC, panco and xTFA. Each test prints its mean ratios. */
class ReferenceNetworksTest {
    private static final String EXPECTED = ".expected.json";

    private record Case(String network, String flow, double delay, Map<String, Double> known) {
        double least() {
            return Collections.min(known.values());
        }
    }

    private static List<Case> cases(String folder, Method method) throws IOException {
        Path root = Path.of(System.getProperty("turnstile.reference"), folder);
        assumeTrue(Files.isDirectory(root), "no reference networks");
        List<Case> cases = new ArrayList<>();
        try (Stream<Path> files = Files.list(root)) {
            files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(EXPECTED))
                    .sorted()
                    .forEach(name -> cases.addAll(cases(root, name.replace(EXPECTED, ""), method)));
        }
        assertThat(cases).isNotEmpty();
        return cases;
    }

    private static List<Case> cases(Path root, String name, Method method) {
        Network network = Json.read(root.resolve(name + ".json"), json -> SaihuReader.read(json, note -> {}));
        JsonField expected = Json.read(root.resolve(name + EXPECTED), json -> json.get("delay"));
        BestBounds bounds = method.on(network);
        return IntStream.range(0, network.flows().size())
                .parallel()
                .mapToObj(index -> {
                    String flow = network.flow(index).name();
                    Map<String, Double> known = new HashMap<>();
                    expected.get(flow).members().forEach((peer, value) -> known.put(peer, value.number()));
                    return new Case(
                            name, flow, bounds.delay(index, Budget.unlimited()).delay(), known);
                })
                .filter(each -> !each.known().isEmpty())
                .toList();
    }

    private static void printRatios(List<Case> cases, String... families) {
        for (String family : families) {
            var ratios = cases.stream()
                    .filter(each -> each.network().startsWith(family))
                    .mapToDouble(each -> each.delay() / each.least())
                    .summaryStatistics();
            System.out.printf(
                    Locale.ROOT,
                    "%s*: %d flows, best / least known: mean %.3f, from %.3f to %.3f%n",
                    family,
                    ratios.getCount(),
                    ratios.getAverage(),
                    ratios.getMin(),
                    ratios.getMax());
        }
    }

    @Test
    void bestIsExactInTrees() throws IOException {
        assertThat(cases("exact", Method.BEST))
                .allSatisfy(each -> assertThat(each.delay()).isCloseTo(each.least(), withinPercentage(1e-7)));
    }

    @Test
    void bestIsAboveNoValueOfDnc() throws IOException {
        List<Case> cases = cases("blind", Method.BEST);
        printRatios(cases, "", "dnc", "gen", "glp");
        assertThat(cases)
                .filteredOn(each -> each.delay() > each.least() * (1 + 1e-6))
                .isEmpty();
    }

    @Test
    void bestIsAboveNoFifoPeerAndNeverBelowExact() throws IOException {
        List<Case> cases = cases("fifo", Method.BEST);
        assertThat(cases)
                .allSatisfy(each -> each.known().forEach((peer, value) -> {
                    if (peer.equals("exact")) {
                        assertThat(each.delay()).isGreaterThanOrEqualTo(value * (1 - 1e-9));
                    } else {
                        assertThat(each.delay()).isLessThanOrEqualTo(value * (1 + 1e-4));
                    }
                }));
    }

    @Test
    void totalFlowAnalysisEqualsXtfa() throws IOException {
        assertThat(cases("fifo", Method.TFA))
                .allSatisfy(
                        each -> assertThat(each.delay()).isCloseTo(each.known().get("xtfa"), withinPercentage(1e-7)));
    }
}
