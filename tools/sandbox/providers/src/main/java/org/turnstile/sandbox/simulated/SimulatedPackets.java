package org.turnstile.sandbox.simulated;

import java.nio.ByteBuffer;
import org.onlab.packet.Ethernet;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.packet.DefaultInboundPacket;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.packet.PacketProvider;
import org.onosproject.net.packet.PacketProviderRegistry;
import org.onosproject.net.packet.PacketProviderService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.turnstile.sandbox.providers.PacketIn;
import org.turnstile.sandbox.providers.SandboxProvider;

/** Packet-ins from the simulated switches. Packets that the controller sends out are only counted. */
@Component(immediate = true, service = SimulatedPackets.class)
public final class SimulatedPackets implements SandboxProvider, PacketProvider {
    @Reference
    SimulatedDevices devices;

    @Reference
    PacketProviderRegistry registry;

    private PacketProviderService reports;

    @Activate
    void activate() {
        reports = registry.register(this);
    }

    @Deactivate
    void deactivate() {
        registry.unregister(this);
    }

    @Override
    public void emit(OutboundPacket packet) {
        devices.find(packet.sendThrough()).ifPresent(SimulatedSwitch::countPacketOut);
    }

    /** Hands a frame to ONOS's packet processors, on the calling thread. */
    public void packetIn(ConnectPoint from, Ethernet frame) {
        ByteBuffer bytes = ByteBuffer.wrap(frame.serialize());
        reports.processPacket(new PacketIn(new DefaultInboundPacket(from, frame, bytes), this));
    }
}
