package org.turnstile.benchmarks.stochastic;

import com.google.auto.service.AutoService;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.turnstile.adapter.text.Quantity;
import org.turnstile.adapter.text.Table;
import org.turnstile.benchmarks.Subcommand;
import org.turnstile.core.admission.AdmissionState;
import org.turnstile.core.admission.Outcome;
import org.turnstile.core.admission.PortStatus;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.StatisticalTerms;
import org.turnstile.core.contract.Traffic;
import org.turnstile.core.contract.TrafficModel;
import org.turnstile.core.contract.TrafficModel.Parameter;
import org.turnstile.core.generator.Topologies;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Offers one sequence of on-off flows to a fat tree twice: with hard guarantees, and with statistical ones. */
@AutoService(Subcommand.class)
@Command(
        name = "statistical-capacity",
        description = "Counts the on-off voice and video flows that fit a fat tree, with and without epsilon.")
public final class StatisticalCapacity implements Subcommand {
    /** G.711 with silence suppression: a 214 B frame every 20 ms of a talk spurt. */
    private static final Kind VOICE = new Kind(TrafficModel.onOff(85_600, 0.352, 0.650, 214 * 8), 0.020);

    /** A camera that sends at 2 Mb/s for a fifth of the time. */
    private static final Kind VIDEO = new Kind(TrafficModel.onOff(2e6, 0.010, 0.040, 1400 * 8), 0.050);

    private record Kind(TrafficModel model, double deadline) {}

    private record Fill(int flows, double load, double secondsPerDecision) {}

    /** The share of video among the requests. */
    enum Mix {
        VOICE(0),
        VIDEO(1),
        MIXED(0.2);

        private final double video;

        Mix(double video) {
            this.video = video;
        }
    }

    @Spec
    private CommandSpec spec;

    @Option(names = "-k", description = "The fat tree's ports a switch (default ${DEFAULT-VALUE}).")
    private int arity = 4;

    @Option(names = "--rate", description = "Of every link (default ${DEFAULT-VALUE}).")
    private String rate = "100Mbps";

    @Option(names = "--buffer", description = "Of every queue (default ${DEFAULT-VALUE}).")
    private String buffer = "125000B";

    @Option(names = "--queues", description = "Of every port (default ${DEFAULT-VALUE}).")
    private int queues = 4;

    @Option(names = "--epsilon", description = "Default ${DEFAULT-VALUE}.")
    private double epsilon = 1e-6;

    @Option(names = "--mix", split = ",", description = "Any of ${COMPLETION-CANDIDATES} (default all).")
    private List<Mix> mixes = List.of(Mix.values());

    @Option(names = "--refusals", description = "A fill ends after this many (default ${DEFAULT-VALUE}).")
    private int refusals = 100;

    @Option(names = "--seed", description = "Default ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Override
    public Integer call() {
        Topology topology = Topologies.fatTree(
                arity,
                PortSettings.builder()
                        .rate(Quantity.RATE.parse(rate, "--rate"))
                        .buffer(Quantity.SIZE.parse(buffer, "--buffer"))
                        .queues(queues)
                        .build());
        PrintWriter err = spec.commandLine().getErr();
        Table table = new Table("traffic", "worst case", "statistical", "gain", "busiest port", "ms a decision");
        for (Mix mix : mixes) {
            Fill hard = fill(topology, mix, false);
            err.println(mix + ": " + hard.flows + " flows with hard guarantees");
            Fill statistical = fill(topology, mix, true);
            table.row(
                    mix.name().toLowerCase(Locale.ROOT),
                    hard.flows,
                    statistical.flows,
                    String.format(Locale.ROOT, "%.2f", (double) statistical.flows / hard.flows),
                    String.format(Locale.ROOT, "%.0f%%", 100 * statistical.load),
                    String.format(Locale.ROOT, "%.2f", 1000 * statistical.secondsPerDecision));
        }
        table.lines().forEach(spec.commandLine().getOut()::println);
        return 0;
    }

    private Fill fill(Topology topology, Mix mix, boolean statistical) {
        Random random = new Random(seed);
        List<String> hosts = Topologies.hosts(topology);
        AdmissionState state = AdmissionState.empty(topology);
        long start = System.nanoTime();
        int offered = 0;
        while (offered - state.size() < refusals) {
            Kind kind = random.nextDouble() < mix.video ? VIDEO : VOICE;
            int source = random.nextInt(hosts.size());
            int destination = (source + 1 + random.nextInt(hosts.size() - 1)) % hosts.size();
            Outcome outcome = state.admit(FlowRequest.builder()
                    .id("f" + offered++)
                    .source(hosts.get(source))
                    .destination(hosts.get(destination))
                    .traffic(statistical ? Traffic.statistical(StatisticalTerms.of(epsilon, kind.model)) : atPeak(kind))
                    .deadline(kind.deadline)
                    .build());
            state = outcome.change().state();
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        double load = state.ports().stream().mapToDouble(PortStatus::load).max().orElse(0);
        return new Fill(state.size(), load, seconds / offered);
    }

    /** The tightest bucket that an on-off source always obeys: a period of sending can be of any length. */
    private static Traffic atPeak(Kind kind) {
        double size = kind.model.maxPacket();
        return Traffic.tokenBucket(kind.model.get(Parameter.PEAK), size, size, size);
    }
}
