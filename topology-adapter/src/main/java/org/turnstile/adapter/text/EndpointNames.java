package org.turnstile.adapter.text;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Collects the names of endpoints. A name that could mean two ports means neither, so that no flow goes astray. */
public final class EndpointNames {
    /** A name of an earlier rank outranks the same name of a later one. */
    public enum Rank {
        PORT,
        ADDRESS,
        NAME,
        ALIAS
    }

    private final Map<String, SortedMap<Rank, Set<String>>> claims = new HashMap<>();

    public void add(Rank rank, String name, String port) {
        claims.computeIfAbsent(name, key -> new TreeMap<>())
                .computeIfAbsent(rank, key -> new HashSet<>())
                .add(port);
    }

    /** Adds a MAC address, or a host id that starts with one, in both letter cases. */
    public void addMac(String mac, String port) {
        add(Rank.ADDRESS, mac, port);
        add(Rank.ADDRESS, mac.toLowerCase(Locale.ROOT), port);
    }

    /** Each unambiguous name with the id of its port. */
    public Map<String, String> toMap() {
        Map<String, String> names = new HashMap<>();
        claims.forEach((name, byRank) -> {
            Set<String> ports = byRank.values().iterator().next();
            if (ports.size() == 1) {
                names.put(name, ports.iterator().next());
            }
        });
        return names;
    }

    /** The names that mean no port because they could mean several, in order. */
    public Set<String> ambiguous() {
        Set<String> names = new TreeSet<>(claims.keySet());
        names.removeAll(toMap().keySet());
        return names;
    }
}
