package org.turnstile.core.admission;

import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.ledger.Ledger;

/** One queue under the load of one state. Rates and amounts include frame overhead; no bound is infinity. */
public final class QueueStatus {
    private final Ledger ledger;
    private final int port;
    private final int priority;

    QueueStatus(Ledger ledger, int port, int priority) {
        this.ledger = ledger;
        this.port = port;
        this.priority = priority;
    }

    public int priority() {
        return priority;
    }

    /** The reservations in the queue, draining ones too. */
    public int flows() {
        return ledger.load(port).bundles().stream()
                .filter(bundle -> bundle.route().priority(bundle.route().hopAt(port)) == priority)
                .mapToInt(bundle -> bundle.members().size())
                .sum();
    }

    /** Whether the queue serves statistical flows. Its worst-case delay and backlog then promise and limit nothing. */
    public boolean isStatistical() {
        return ledger.load(port).holdsStatisticalFlows(priority);
    }

    public double rate() {
        return ledger.load(port).load(priority);
    }

    public double delay() {
        return ledger.load(port).delay(priority);
    }

    public double backlog() {
        return ledger.load(port).backlog(priority);
    }

    public ArrivalCurve arrival() {
        return ledger.curves(port, priority).arrival();
    }

    /** What higher queues and blocking leave to this queue. */
    public ServiceCurve service() {
        return ledger.curves(port, priority).service();
    }
}
