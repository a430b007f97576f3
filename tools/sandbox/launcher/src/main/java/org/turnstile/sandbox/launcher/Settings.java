package org.turnstile.sandbox.launcher;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.Set;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.text.BadInputException;

/** What cannot change while a sandbox runs. With {@code ovs} its switches are Open vSwitch bridges. */
public record Settings(Ports ports, int nodes, boolean ovs) {
    public static final int MAX_NODES = 5;
    private static final int MAX_PORT = 65_535;

    public Settings {
        if (nodes < 1 || nodes > MAX_NODES) {
            throw new BadInputException("--nodes", "must be from 1 to " + MAX_NODES);
        }
        if (ovs && nodes > 1) {
            throw new BadInputException("--ovs", "works with one node only");
        }
        Set<Integer> taken = new HashSet<>();
        for (int node = 0; node < nodes; node++) {
            for (int port : ports.shifted(node).asList()) {
                if (port < 1 || port > MAX_PORT || !taken.add(port)) {
                    throw new BadInputException("port " + port, "must be from 1 to " + MAX_PORT + ", and used once");
                }
            }
        }
    }

    static Settings read(JsonField json) {
        return new Settings(
                new Ports(
                        json.get("rest").integer(1, MAX_PORT),
                        json.get("ssh").integer(1, MAX_PORT),
                        json.get("cluster").integer(1, MAX_PORT),
                        json.get("openFlow").integer(1, MAX_PORT),
                        json.get("storage").integer(1, MAX_PORT)),
                json.get("nodes").integer(1, MAX_NODES),
                json.get("ovs").bool());
    }

    ObjectNode toJson() {
        return Json.object()
                .put("rest", ports.rest())
                .put("ssh", ports.ssh())
                .put("cluster", ports.cluster())
                .put("openFlow", ports.openFlow())
                .put("storage", ports.storage())
                .put("nodes", nodes)
                .put("ovs", ovs);
    }
}
