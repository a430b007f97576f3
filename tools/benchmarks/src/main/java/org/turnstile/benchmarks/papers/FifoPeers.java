package org.turnstile.benchmarks.papers;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.saihu.SaihuReader;
import org.turnstile.adapter.text.Table;
import org.turnstile.benchmarks.Subcommand;
import org.turnstile.core.analysis.BestBounds;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.Method;
import org.turnstile.core.network.Network;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Our best bounds as a share of the least that panco and xTFA give, and of the exact delay where that is known. */
@AutoService(Subcommand.class)
@Command(name = "fifo", description = "Delay bounds in FIFO networks against the stored values of panco and xTFA.")
public final class FifoPeers implements Subcommand {
    private static final String EXPECTED = ".expected.json";
    private static final String EXACT = "exact";

    @Spec
    private CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "FOLDER", description = "Networks, each with its NAME.expected.json.")
    private Path folder = Path.of(System.getProperty("turnstile.reference", "."), "fifo");

    @Override
    public Integer call() throws IOException {
        Table table = new Table("network", "flows", "mean / peers", "most / peers", "mean / exact", "seconds");
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        for (String name : names()) {
            Network network = Json.read(folder.resolve(name + ".json"), json -> SaihuReader.read(json, note -> {}));
            JsonField expected = Json.read(folder.resolve(name + EXPECTED), json -> json.get("delay"));
            DoubleSummaryStatistics toPeers = new DoubleSummaryStatistics();
            DoubleSummaryStatistics toExact = new DoubleSummaryStatistics();
            long start = System.nanoTime();
            BestBounds bounds = Method.BEST.on(network);
            for (int flow = 0; flow < network.flows().size(); flow++) {
                double delay = bounds.delay(flow, Budget.unlimited()).delay();
                JsonField known = expected.get(network.flow(flow).name());
                known.find(EXACT).ifPresent(exact -> toExact.accept(delay / exact.number()));
                known.members().entrySet().stream()
                        .filter(peer -> !peer.getKey().equals(EXACT))
                        .mapToDouble(peer -> delay / peer.getValue().number())
                        .max()
                        .ifPresent(toPeers);
            }
            String seconds = String.format(Locale.ROOT, "%.2f", (double) (System.nanoTime() - start) / 1e9);
            String exact = toExact.getCount() == 0 ? "" : ratio(toExact.getAverage());
            table.row(name, toPeers.getCount(), ratio(toPeers.getAverage()), ratio(toPeers.getMax()), exact, seconds);
            all.combine(toPeers);
        }
        table.row("all", all.getCount(), ratio(all.getAverage()), ratio(all.getMax()), "", "");
        table.lines().forEach(spec.commandLine().getOut()::println);
        return 0;
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            List<String> names = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(EXPECTED))
                    .map(name -> name.replace(EXPECTED, ""))
                    .sorted()
                    .toList();
            if (names.isEmpty()) {
                throw new ParameterException(spec.commandLine(), folder + " has no NAME" + EXPECTED);
            }
            return names;
        }
    }

    private static String ratio(double value) {
        return String.format(Locale.ROOT, "%.4f", value);
    }
}
