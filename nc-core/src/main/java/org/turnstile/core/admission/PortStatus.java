package org.turnstile.core.admission;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.turnstile.core.ledger.Ledger;
import org.turnstile.core.topology.Port;

/** A port under the load of one state. Rates and amounts include frame overhead. */
public final class PortStatus {
    private final Ledger ledger;
    private final int port;

    PortStatus(Ledger ledger, int port) {
        this.ledger = ledger;
        this.port = port;
    }

    public Port port() {
        return ledger.model(port).port();
    }

    /** The reserved rate, as a share of the rate that the port guarantees. */
    public double load() {
        return rate() == 0 ? 0 : rate() / ledger.model(port).serviceRate();
    }

    /** The reserved rate. */
    public double rate() {
        return ledger.load(port).load();
    }

    /** Every protected queue, highest priority first. */
    public List<QueueStatus> queues() {
        return IntStream.range(0, port().settings().queues())
                .mapToObj(priority -> new QueueStatus(ledger, port, priority))
                .collect(Collectors.toUnmodifiableList());
    }
}
