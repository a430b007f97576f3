package org.turnstile.adapter.file;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.turnstile.adapter.config.OnosIds;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.json.PortFigures;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.Quantity;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.core.contract.Units;
import org.turnstile.core.topology.Origin;

/**
 * Reads GraphML as the Internet Topology Zoo writes it. Each node is a switch with one host, and both take the node's
 * label, or its id where labels repeat.
 */
final class ZooFormat {
    private final Map<String, String> names;
    private final Map<String, Place> places = new HashMap<>();
    private final PortNumbers numbers = new PortNumbers();

    private ZooFormat(GraphMl graph) {
        Map<String, String> labels = new LinkedHashMap<>();
        for (GraphMl.Element node : graph.nodes()) {
            String id = node.attribute("id").name();
            if (labels.put(id, node.data("label").map(ZooFormat::label).orElse("")) != null) {
                throw node.attribute("id").error("another node has " + SafeText.quoted(id) + " already");
            }
            Place.of(node.data("Latitude"), node.data("Longitude")).ifPresent(place -> places.put(id, place));
        }
        if (labels.isEmpty()) {
            throw new BadInputException("", "the graph has no nodes");
        }
        names = OnosIds.displayNames(labels);
    }

    static TopologyDescription read(String text, PortFigures given) {
        GraphMl graph = GraphMl.parse(text);
        return new ZooFormat(graph).describe(graph, given);
    }

    private TopologyDescription describe(GraphMl graph, PortFigures given) {
        Map<String, SwitchPort> hostPorts = new LinkedHashMap<>();
        names.forEach((id, name) -> hostPorts.put(id, numbers.next(name)));
        List<LinkDescription> links = new ArrayList<>();
        graph.edges().forEach(edge -> link(edge).ifPresent(links::add));

        List<String> notes = new ArrayList<>();
        if (links.size() < graph.edges().size()) {
            notes.add("links from a node to itself are left out: "
                    + (graph.edges().size() - links.size()));
        }
        List<PortFigures> figures =
                links.stream().map(LinkDescription::figuresAtA).collect(Collectors.toList());
        PortFigures defaults =
                Assumptions.propagation(Assumptions.rate(given, figures, "links", notes), figures, notes);
        notes.add("each node has a host of the same name, as fast as its fastest link; propagation is "
                + Units.time(Place.SECONDS_PER_KM) + " per km of great circle");

        Map<String, Double> fastest = new HashMap<>();
        for (LinkDescription link : links) {
            double rate = link.figuresAtA().over(defaults).settings().rate();
            List.of(link.a(), link.b()).forEach(end -> fastest.merge(end.switchName(), rate, Math::max));
        }
        List<HostDescription> hosts = new ArrayList<>();
        hostPorts.forEach((id, port) -> hosts.add(host(
                id,
                port,
                fastest.getOrDefault(port.switchName(), defaults.settings().rate()))));
        return TopologyDescription.of(defaults, names.values(), hosts, links, notes);
    }

    private static HostDescription host(String id, SwitchPort port, double rate) {
        PortFigures figures =
                PortFigures.of("rate", rate, Origin.DEFAULT).over(PortFigures.of("propagation", 0, Origin.DEFAULT));
        return HostDescription.of(
                port.switchName(), port, Optional.empty(), Optional.empty(), List.of(id, "h" + id), figures);
    }

    private Optional<LinkDescription> link(GraphMl.Element edge) {
        String a = switchName(edge.attribute("source"));
        String b = switchName(edge.attribute("target"));
        if (a.equals(b)) {
            return Optional.empty();
        }
        double speed = speed(edge);
        PortFigures figures = speed > 0 ? PortFigures.of("rate", speed, Origin.CONFIGURED) : PortFigures.NONE;
        Place from = places.get(edge.attribute("source").name());
        Place to = places.get(edge.attribute("target").name());
        if (from != null && to != null) {
            figures = figures.over(PortFigures.of("propagation", from.propagationTo(to), Origin.CONFIGURED));
        }
        return Optional.of(LinkDescription.of(numbers.next(a), numbers.next(b), edge.isDirected(), figures, figures));
    }

    /** Zero where the edge has none. */
    private static double speed(GraphMl.Element edge) {
        return edge.data("LinkSpeedRaw")
                .map(JsonField::rate)
                .or(() -> edge.data("LinkSpeed")
                        .flatMap(speed -> edge.data("LinkSpeedUnits")
                                .map(prefix ->
                                        Quantity.RATE.parse(speed.text() + prefix.text() + "bps", speed.place()))))
                .orElse(0.0);
    }

    private static String label(JsonField label) {
        return JsonField.of(label.text().replaceAll("\\s+", " "), label.place()).name();
    }

    private String switchName(JsonField id) {
        String name = names.get(id.name());
        if (name == null) {
            throw id.error("unknown node " + SafeText.quoted(id.name()));
        }
        return name;
    }
}
