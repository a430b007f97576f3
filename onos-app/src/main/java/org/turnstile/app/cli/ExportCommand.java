package org.turnstile.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.saihu.SaihuWriter;

/** {@code GET /network}. */
@Service
@Command(
        scope = "onos",
        name = "turnstile-export",
        description = "Prints the live queues and flows as Saihu JSON, which the planner's analyze reads")
public final class ExportCommand extends TurnstileCommand {
    @Override
    JsonNode answer() {
        return SaihuWriter.write(snapshot().state().toNetwork());
    }

    @Override
    List<String> describe(JsonNode answer) {
        return Json.pretty(answer).lines().collect(Collectors.toList());
    }
}
