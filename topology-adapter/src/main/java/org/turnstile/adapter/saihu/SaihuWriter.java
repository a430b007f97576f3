package org.turnstile.adapter.saihu;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.turnstile.adapter.json.Json;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.curve.WindowLimits;
import org.turnstile.core.network.Flow;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;

/** Writes a server graph as Saihu's output-port JSON, in seconds, bits and bit/s. Reading it back keeps every bound. */
public final class SaihuWriter {
    private SaihuWriter() {}

    public static ObjectNode write(Network network) {
        boolean lineShaping = network.storeAndForward()
                || network.servers().stream().anyMatch(server -> Double.isFinite(server.capacity()));
        // A tool that knows one order for all servers must get the weakest.
        Multiplexing weakest = network.servers().stream()
                .map(Server::multiplexing)
                .max(Comparator.naturalOrder())
                .orElse(Multiplexing.FIFO);
        ObjectNode root = Json.object();
        ArrayNode options = root.putObject("network")
                .put("name", "turnstile")
                .put("multiplexing", weakest.name())
                .put("packetizer", network.storeAndForward())
                .put("time_unit", "s")
                .put("data_unit", "b")
                .put("rate_unit", "bps")
                .putArray("analysis_option");
        if (lineShaping) {
            options.add("IS");
        }
        List<String> serverNames = distinctNames(network.servers(), Server::name);
        List<String> flowNames = distinctNames(network.flows(), Flow::name);
        ArrayNode flows = root.putArray("flows");
        for (int i = 0; i < flowNames.size(); i++) {
            writeFlow(network.flow(i), serverNames, flows.addObject().put("name", flowNames.get(i)));
        }
        ArrayNode servers = root.putArray("servers");
        for (int i = 0; i < serverNames.size(); i++) {
            ObjectNode json = servers.addObject().put("name", serverNames.get(i));
            writeServer(network.server(i), lineShaping, json);
            if (network.server(i).multiplexing() != weakest) {
                json.put("multiplexing", network.server(i).multiplexing().name());
            }
        }
        for (int i = 0; i < network.inlets().size(); i++) {
            ObjectNode inlet = root.withArray("inlets").addObject().put("name", inletName(i));
            inlet.set("arrival_curve", write(network.inlets().get(i)));
        }
        return root;
    }

    /** The lists {@code bursts} and {@code rates}, which are empty if the curve is unbounded. */
    public static ObjectNode write(ArrivalCurve curve) {
        ObjectNode json = Json.object();
        putList(json, "bursts", curve.pieces(), curve::burst);
        putList(json, "rates", curve.pieces(), curve::rate);
        return json;
    }

    private static void writeFlow(Flow flow, List<String> serverNames, ObjectNode json) {
        for (int i = 0; i < flow.paths().size(); i++) {
            ObjectNode owner =
                    i == 0 ? json : json.withArray("multicast").addObject().put("name", "p" + i);
            ArrayNode path = owner.putArray("path");
            flow.paths().get(i).forEach(server -> path.add(serverNames.get(server)));
        }
        json.set("arrival_curve", write(flow.arrival()));
        json.set("max_packet_length", Json.number(flow.maxPacket()));
        flow.inlet().ifPresent(inlet -> json.put("inlet", inletName(inlet)));
    }

    private static void writeServer(Server server, boolean lineShaping, ObjectNode json) {
        ServiceCurve service = server.service();
        if (server.kind() == Server.Kind.DELAY) {
            json.set("delay", Json.number(service.deadline()));
        } else {
            ObjectNode curve = json.putObject("service_curve");
            boolean none = service.pieces() == 0;
            putList(curve, "latencies", Math.max(1, service.pieces()), none ? piece -> 0 : service::latency);
            putList(curve, "rates", Math.max(1, service.pieces()), none ? piece -> 0 : service::rate);
        }
        if (server.kind() == Server.Kind.SHAPER) {
            json.set(
                    "shaper",
                    server.windowLimits().map(SaihuWriter::points).orElseGet(() -> write(server.shapingCurve())));
        }
        server.maximumService()
                .ifPresent(maximum ->
                        json.set("max_service_curve", write(maximum.limit()).put("latency", maximum.latency())));
        if (Double.isFinite(server.capacity())) {
            json.set("capacity", Json.number(server.capacity()));
            if (server.lineBurst().isPresent() || server.kind() != Server.Kind.QUEUE) {
                json.set("line_burst", Json.number(server.lineBurst().orElse(0)));
            }
        } else if (lineShaping) {
            json.put("line_shaping", false);
        }
    }

    private static ObjectNode points(WindowLimits limits) {
        ObjectNode json = Json.object();
        putList(json, "windows", limits.points(), limits::window);
        putList(json, "amounts", limits.points(), limits::amount);
        return json;
    }

    private static void putList(ObjectNode json, String key, int length, IntToDoubleFunction values) {
        ArrayNode list = json.putArray(key);
        for (int i = 0; i < length; i++) {
            list.add(Json.number(values.applyAsDouble(i)));
        }
    }

    private static String inletName(int inlet) {
        return "inlet" + inlet;
    }

    /** The format knows things by name. A flow and its draining predecessor, for one, share theirs. */
    private static <T> List<String> distinctNames(List<T> items, Function<T, String> nameOf) {
        Set<String> wanted = new HashSet<>();
        items.forEach(item -> wanted.add(nameOf.apply(item)));
        Set<String> used = new HashSet<>();
        List<String> names = new ArrayList<>();
        for (T item : items) {
            String name = nameOf.apply(item);
            for (int copy = 2; used.contains(name) || (copy > 2 && wanted.contains(name)); copy++) {
                name = nameOf.apply(item) + "#" + copy;
            }
            used.add(name);
            names.add(name);
        }
        return names;
    }
}
