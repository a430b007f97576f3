package org.turnstile.core.generator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

/** Builds a topology cable by cable. A switch exists once it is named, and its ports are {@code name/1} and up. */
public final class Wiring {
    private final Supplier<PortSettings> settings;
    private final Map<String, Integer> portCounts = new LinkedHashMap<>();
    private final List<Port> ports = new ArrayList<>();
    private final Map<String, String> endpoints = new HashMap<>();

    /** Asks for settings once for each egress port. */
    public Wiring(Supplier<PortSettings> settings) {
        this.settings = settings;
    }

    public Wiring addSwitch(String name) {
        portCounts.putIfAbsent(name, 0);
        return this;
    }

    public Wiring link(String one, String other) {
        String near = nextId(one);
        String far = nextId(other);
        ports.add(port(near, one, other).peer(far).build());
        ports.add(port(far, other, one).peer(near).build());
        return this;
    }

    public Wiring oneWayLink(String from, String to) {
        ports.add(port(nextId(from), from, to).peer(nextId(to)).build());
        return this;
    }

    public Wiring host(String name, String onSwitch) {
        String id = nextId(onSwitch);
        ports.add(port(id, onSwitch, name).build());
        endpoints.put(name, id);
        endpoints.put(id, id);
        return this;
    }

    public Topology build() {
        return Topology.of(List.copyOf(portCounts.keySet()), ports, endpoints);
    }

    private Port.Builder port(String id, String from, String to) {
        return Port.builder().id(id).from(from).to(to).settings(settings.get());
    }

    private String nextId(String onSwitch) {
        return onSwitch + "/" + portCounts.merge(onSwitch, 1, Integer::sum);
    }
}
