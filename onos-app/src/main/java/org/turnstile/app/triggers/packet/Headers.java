package org.turnstile.app.triggers.packet;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.Data;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPacket;
import org.onlab.packet.IPv4;
import org.onlab.packet.IPv6;
import org.onlab.packet.Ip6Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.TCP;
import org.onlab.packet.UDP;
import org.onlab.packet.ipv6.Fragment;
import org.onlab.packet.ipv6.IExtensionHeader;
import org.turnstile.app.api.Match;
import org.turnstile.core.contract.InvalidRequestException;

/** Reads the fields of a frame that a flow can match. */
final class Headers {
    private Headers() {}

    /** Empty for a frame that no flow can carry, such as a broadcast. */
    static Optional<Match> of(Ethernet frame) {
        if (frame.isBroadcast() || frame.isMulticast()) {
            return Optional.empty();
        }
        Match.Builder match = Match.builder()
                .srcMac(frame.getSourceMAC())
                .dstMac(frame.getDestinationMAC())
                .ethType(Short.toUnsignedInt(frame.getEtherType()));
        if (frame.getVlanID() > 0) {
            match.vlan(frame.getVlanID());
        }
        IPacket payload = frame.getPayload();
        if (payload instanceof IPv4) {
            read((IPv4) payload, match);
        } else if (payload instanceof IPv6) {
            read((IPv6) payload, match);
        }
        try {
            return Optional.of(match.build());
        } catch (InvalidRequestException reservedValue) {
            return Optional.empty();
        }
    }

    /** Whether the protocol has ports that the packet does not show, as in a later fragment. */
    static boolean lacksPorts(Match headers) {
        return headers.dstPort().isEmpty()
                && List.of(Match.TCP, Match.UDP, Match.SCTP)
                        .contains(headers.protocol().orElse(0));
    }

    private static void read(IPv4 ip, Match.Builder match) {
        int protocol = Byte.toUnsignedInt(ip.getProtocol());
        match.srcIp(IpAddress.valueOf(ip.getSourceAddress()).toIpPrefix())
                .dstIp(IpAddress.valueOf(ip.getDestinationAddress()).toIpPrefix())
                .protocol(protocol);
        if (ip.getFragmentOffset() == 0) {
            readPorts(protocol, ip.getPayload(), match);
        }
    }

    private static void read(IPv6 ip, Match.Builder match) {
        byte next = ip.getNextHeader();
        boolean first = true;
        IPacket payload = ip.getPayload();
        for (; payload instanceof IExtensionHeader; payload = payload.getPayload()) {
            next = ((IExtensionHeader) payload).getNextHeader();
            first &= !(payload instanceof Fragment) || ((Fragment) payload).getFragmentOffset() == 0;
        }
        match.srcIp(Ip6Address.valueOf(ip.getSourceAddress()).toIpPrefix())
                .dstIp(Ip6Address.valueOf(ip.getDestinationAddress()).toIpPrefix())
                .protocol(Byte.toUnsignedInt(next));
        if (first) {
            readPorts(Byte.toUnsignedInt(next), payload, match);
        }
    }

    private static void readPorts(int protocol, @Nullable IPacket segment, Match.Builder match) {
        if (segment instanceof TCP) {
            match.srcPort(((TCP) segment).getSourcePort()).dstPort(((TCP) segment).getDestinationPort());
        } else if (segment instanceof UDP) {
            match.srcPort(((UDP) segment).getSourcePort()).dstPort(((UDP) segment).getDestinationPort());
        } else if (protocol == Match.SCTP && segment instanceof Data) {
            // ONOS does not parse SCTP.
            ByteBuffer header = ByteBuffer.wrap(((Data) segment).getData());
            if (header.remaining() >= 2 * Short.BYTES) {
                match.srcPort(header.getChar()).dstPort(header.getChar());
            }
        }
    }
}
