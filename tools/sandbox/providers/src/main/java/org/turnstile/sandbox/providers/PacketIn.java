package org.turnstile.sandbox.providers;

import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.DefaultPacketContext;
import org.onosproject.net.packet.InboundPacket;
import org.onosproject.net.packet.PacketProvider;

/** A packet on its way through ONOS's processors, one of which may send it on. */
public final class PacketIn extends DefaultPacketContext {
    private final PacketProvider provider;

    public PacketIn(InboundPacket packet, PacketProvider provider) {
        super(
                System.currentTimeMillis(),
                packet,
                new DefaultOutboundPacket(packet.receivedFrom().deviceId(), null, packet.unparsed()),
                false);
        this.provider = provider;
    }

    @Override
    public void send() {
        if (!block()) {
            provider.emit(new DefaultOutboundPacket(
                    outPacket().sendThrough(),
                    treatmentBuilder().build(),
                    outPacket().data(),
                    inPacket().receivedFrom().port()));
        }
    }
}
