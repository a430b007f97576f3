package org.turnstile.adapter.file;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.json.PortFigures;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.adapter.text.Spelling;

/** Reads Turnstile's own topology file. Ports are numbered in the file's order, hosts first. */
final class TurnstileFormat {
    private final Set<String> switches = new LinkedHashSet<>();
    private final Set<String> hostNames = new HashSet<>();
    private final PortNumbers numbers = new PortNumbers();

    private TurnstileFormat() {}

    static TopologyDescription read(JsonField root, PortFigures given) {
        return new TurnstileFormat().describe(root.allowOnly("defaults", "switches", "hosts", "links"), given);
    }

    private TopologyDescription describe(JsonField root, PortFigures given) {
        PortFigures defaults = root.find("defaults")
                .map(PortFigures::read)
                .orElse(PortFigures.NONE)
                .over(given);
        for (JsonField name : root.get("switches").elements()) {
            if (!switches.add(name.name())) {
                throw name.error("the switch " + SafeText.quoted(name.name()) + " is listed twice");
            }
        }
        if (switches.isEmpty()) {
            throw root.error("switches", "needs at least one switch");
        }
        List<HostDescription> hosts =
                root.elementsOf("hosts").stream().map(this::host).collect(Collectors.toList());
        List<LinkDescription> links =
                root.elementsOf("links").stream().map(this::link).collect(Collectors.toList());
        long withoutRate = Stream.concat(
                        hosts.stream().map(HostDescription::figures),
                        links.stream().map(LinkDescription::figuresAtA))
                .filter(figures -> !figures.has("rate") && !defaults.has("rate"))
                .count();
        List<String> notes = withoutRate == 0
                ? List.of()
                : List.of("no rate is given for " + withoutRate
                        + " of the links and hosts, so no flow is admitted over them; set defaults.rate");
        return TopologyDescription.of(defaults, switches, hosts, links, notes);
    }

    private HostDescription host(JsonField host) {
        PortFigures figures = PortFigures.read(host, "id", "switch", "ip", "mac");
        return HostDescription.of(
                unique(host.get("id").name(), host.get("id")),
                numbers.next(switchName(host.get("switch"))),
                host.find("ip").map(ip -> unique(Addresses.ip(ip), ip)),
                host.find("mac").map(mac -> unique(Addresses.mac(mac.name(), mac), mac)),
                List.of(),
                figures);
    }

    private LinkDescription link(JsonField link) {
        PortFigures figures = PortFigures.read(link, "a", "b", "oneWay");
        String a = switchName(link.get("a"));
        String b = switchName(link.get("b"));
        if (a.equals(b)) {
            throw link.error("joins " + SafeText.quoted(a) + " to itself");
        }
        boolean oneWay = link.find("oneWay").map(JsonField::bool).orElse(false);
        return LinkDescription.of(numbers.next(a), numbers.next(b), oneWay, figures, figures);
    }

    private String switchName(JsonField field) {
        String name = field.name();
        if (!switches.contains(name)) {
            throw field.error("unknown switch " + SafeText.quoted(name) + Spelling.hint(name, switches));
        }
        return name;
    }

    /** Ids and addresses all name endpoints. */
    private String unique(String name, JsonField field) {
        if (!hostNames.add(name)) {
            throw field.error("another host has " + SafeText.quoted(name) + " already");
        }
        return name;
    }
}
