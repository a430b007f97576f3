package org.turnstile.app.triggers.support;

import org.jspecify.annotations.Nullable;
import org.onlab.packet.TpPort;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.SctpPortCriterion;
import org.onosproject.net.flow.criteria.TcpPortCriterion;
import org.onosproject.net.flow.criteria.UdpPortCriterion;

/** A criterion on a TCP, UDP or SCTP port, for which ONOS has no common type. */
public final class TransportPort {
    public final int number;
    private final int mask;

    private TransportPort(TpPort port, @Nullable TpPort mask) {
        number = port.toInt();
        this.mask = mask == null ? TpPort.MAX_PORT : mask.toInt();
    }

    public static TransportPort of(Criterion criterion) {
        if (criterion instanceof TcpPortCriterion) {
            TcpPortCriterion tcp = (TcpPortCriterion) criterion;
            return new TransportPort(tcp.tcpPort(), tcp.mask());
        }
        if (criterion instanceof UdpPortCriterion) {
            UdpPortCriterion udp = (UdpPortCriterion) criterion;
            return new TransportPort(udp.udpPort(), udp.mask());
        }
        SctpPortCriterion sctp = (SctpPortCriterion) criterion;
        return new TransportPort(sctp.sctpPort(), sctp.mask());
    }

    public boolean matches(int port) {
        return ((port ^ number) & mask) == 0;
    }
}
