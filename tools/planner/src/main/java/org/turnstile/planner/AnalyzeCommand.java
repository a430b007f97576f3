package org.turnstile.planner;

import com.google.auto.service.AutoService;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.saihu.SaihuReader;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.core.analysis.Method;
import org.turnstile.core.network.Network;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Bounds every flow and server of a network that is given as Saihu's JSON. */
@AutoService(Subcommand.class)
@Command(name = "analyze", description = "Bound the delays and backlogs of a network in Saihu's output-port JSON.")
public final class AnalyzeCommand implements Subcommand {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "NETWORK", description = "The network file.")
    private Path file = Path.of("");

    @Option(names = "--method", paramLabel = "M", description = "best (default), tfa, sfa, pmoo, tree or plp.")
    private Method method = Method.BEST;

    @Option(names = "--json", description = "Print JSON, in seconds, bits and bit/s.")
    private boolean json;

    @Override
    public Integer call() {
        List<String> notes = new ArrayList<>();
        Network network = Json.read(file, root -> SaihuReader.read(root, notes::add));
        NetworkReport report = new NetworkReport(network, method);
        List<String> unsuited = report.unsuitedFlows();
        if (!unsuited.isEmpty()) {
            String problem =
                    "--method " + method.name().toLowerCase(Locale.ROOT) + " needs FIFO servers, and does not apply to "
                            + unsuited.size() + " of the flows, such as " + SafeText.quoted(unsuited.get(0));
            if (unsuited.size() == network.flows().size()) {
                throw new BadInputException(file.toString(), problem);
            }
            notes.add(problem);
        }
        // Notes wait until here, so that bad input gives its one line and nothing else.
        notes.forEach(note -> spec.commandLine().getErr().println(SafeText.of("turnstile: " + file + ": " + note)));
        PrintWriter out = spec.commandLine().getOut();
        out.println(json ? Json.pretty(report.json()) : report.tables());
        return 0;
    }
}
