package org.turnstile.app.match;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.onlab.packet.MacAddress;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.Host;
import org.onosproject.net.HostLocation;

/** The MAC address that an endpoint stands for. */
@AutoValue
public abstract class HostAddresses {
    HostAddresses() {}

    public static HostAddresses of(Iterable<Host> hosts) {
        Map<List<String>, Optional<MacAddress>> macs = new HashMap<>();
        for (Host host : hosts) {
            for (HostLocation location : host.locations()) {
                String port = location.deviceId() + "/"
                        + Long.toUnsignedString(location.port().toLong());
                for (String name : names(host, port)) {
                    macs.merge(
                            key(name, port),
                            Optional.of(host.mac()),
                            (one, other) -> one.equals(other) ? one : Optional.empty());
                }
            }
        }
        return new AutoValue_HostAddresses(macs);
    }

    /** By name and port; empty where the name fits several addresses. */
    abstract Map<List<String>, Optional<MacAddress>> macs();

    /** The address of the host of this name at the port. The port's own id names its host, if it has only one. */
    public final Optional<MacAddress> of(String endpoint, String port) {
        return macs().getOrDefault(key(endpoint, port), Optional.empty());
    }

    private static List<String> names(Host host, String port) {
        List<String> names =
                new ArrayList<>(List.of(port, host.id().toString(), host.mac().toString()));
        host.ipAddresses().forEach(ip -> names.add(ip.toString()));
        Optional.ofNullable(host.annotations().value(AnnotationKeys.NAME))
                .map(String::strip)
                .ifPresent(names::add);
        return names;
    }

    private static List<String> key(String name, String port) {
        return List.of(name.toLowerCase(Locale.ROOT), port);
    }
}
