package org.turnstile.sandbox.providers;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onlab.packet.VlanId;
import org.onosproject.mastership.MastershipListener;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DefaultAnnotations;
import org.onosproject.net.Host;
import org.onosproject.net.HostId;
import org.onosproject.net.HostLocation;
import org.onosproject.net.Link;
import org.onosproject.net.LinkKey;
import org.onosproject.net.Port;
import org.onosproject.net.device.DeviceListener;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.host.DefaultHostDescription;
import org.onosproject.net.host.HostProvider;
import org.onosproject.net.host.HostProviderRegistry;
import org.onosproject.net.host.HostProviderService;
import org.onosproject.net.host.HostService;
import org.onosproject.net.link.DefaultLinkDescription;
import org.onosproject.net.link.LinkProvider;
import org.onosproject.net.link.LinkProviderRegistry;
import org.onosproject.net.link.LinkProviderService;
import org.onosproject.net.link.LinkService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.turnstile.sandbox.network.Layout;
import org.turnstile.sandbox.network.Network;
import org.turnstile.sandbox.providers.LiveNetwork.Stage;

/** Stands in for LLDP and host tracking: reports the layout's links and hosts wherever ONOS sees their ports up. */
@Component(
        immediate = true,
        service = {})
public final class Cabling implements SandboxProvider, LinkProvider, HostProvider {
    @Reference
    LiveNetwork network;

    @Reference
    DeviceService devices;

    @Reference
    MastershipService mastership;

    @Reference
    LinkService links;

    @Reference
    HostService hosts;

    @Reference
    LinkProviderRegistry linkRegistry;

    @Reference
    HostProviderRegistry hostRegistry;

    private final Worker worker = new Worker("cabling");
    private final Runnable refresh = worker.coalescing(Duration.ofMillis(5), this::report);
    private final DeviceListener deviceListener = event -> refresh.run();
    private final MastershipListener mastershipListener = event -> refresh.run();
    private LinkProviderService linkReports;
    private HostProviderService hostReports;

    @Activate
    void activate() {
        linkReports = linkRegistry.register(this);
        hostReports = hostRegistry.register(this);
        devices.addListener(deviceListener);
        mastership.addListener(mastershipListener);
        network.addListener(refresh);
        // As LLDP does, this brings back what was removed from the controller by hand.
        worker.every(Duration.ofSeconds(3), refresh);
        refresh.run();
    }

    @Deactivate
    void deactivate() {
        network.removeListener(refresh);
        mastership.removeListener(mastershipListener);
        devices.removeListener(deviceListener);
        worker.close();
        linkRegistry.unregister(this);
        hostRegistry.unregister(this);
    }

    @Override
    public void triggerProbe(Host host) {
        refresh.run();
    }

    private void report() {
        if (network.reached(Stage.LINKS)) {
            reportLinks(network.current());
        }
        if (network.reached(Stage.HOSTS)) {
            reportHosts(network.current());
        }
    }

    private void reportLinks(Network now) {
        Set<LinkKey> missing = new HashSet<>();
        for (Layout.Link link : now.workingLinks()) {
            missing.add(LinkKey.linkKey(point(link.from()), point(link.to())));
        }
        missing.removeIf(link -> !isUp(link.src()) || !isUp(link.dst()));
        for (Link known : links.getActiveLinks()) {
            if (!missing.remove(LinkKey.linkKey(known)) && known.providerId().equals(id())) {
                linkReports.linkVanished(new DefaultLinkDescription(known.src(), known.dst(), known.type()));
            }
        }
        for (LinkKey link : missing) {
            if (mastership.isLocalMaster(link.dst().deviceId())) {
                linkReports.linkDetected(new DefaultLinkDescription(link.src(), link.dst(), Link.Type.DIRECT));
            }
        }
    }

    private void reportHosts(Network now) {
        Set<HostId> plugged = new HashSet<>();
        for (Layout.Host host : now.layout().hosts()) {
            ConnectPoint at = point(now.locationOf(host));
            HostId id = HostId.hostId(MacAddress.valueOf(host.mac()));
            // ONOS keeps hosts over a restart. They stay until their port is known to be down.
            if (isUp(at) || devices.getPort(at) == null) {
                plugged.add(id);
            }
            if (isUp(at) && !isKnown(id, host, at) && mastership.isLocalMaster(at.deviceId())) {
                hostReports.hostDetected(id, describe(host, at), true);
            }
        }
        for (Host known : hosts.getHosts()) {
            if (known.providerId().equals(id()) && !plugged.contains(known.id())) {
                hostReports.hostVanished(known.id());
            }
        }
    }

    private boolean isKnown(HostId id, Layout.Host host, ConnectPoint at) {
        Host known = hosts.getHost(id);
        return known != null
                && known.location().deviceId().equals(at.deviceId())
                && known.location().port().equals(at.port())
                && host.name().equals(known.annotations().value(AnnotationKeys.NAME));
    }

    /** As configured, since a file says where the host is and nothing was learnt from its packets. */
    private static DefaultHostDescription describe(Layout.Host host, ConnectPoint at) {
        return new DefaultHostDescription(
                MacAddress.valueOf(host.mac()),
                VlanId.NONE,
                new HostLocation(at, System.currentTimeMillis()),
                Set.of(IpAddress.valueOf(host.ip())),
                true,
                DefaultAnnotations.builder()
                        .set(AnnotationKeys.NAME, host.name())
                        .build());
    }

    private boolean isUp(ConnectPoint point) {
        Port port = devices.getPort(point);
        return port != null && port.isEnabled() && devices.isAvailable(point.deviceId());
    }

    private static ConnectPoint point(String text) {
        return ConnectPoint.deviceConnectPoint(text);
    }
}
