package org.turnstile.core.admission;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.core.contract.Bound;
import org.turnstile.core.ledger.Route;
import org.turnstile.core.topology.PortSettings;

/** An admitted flow under the load of one state. The figures are computed when they are asked for. */
public final class FlowStatus {
    private final Books books;
    private final Entry entry;

    FlowStatus(Books books, Entry entry) {
        this.books = books;
        this.entry = entry;
    }

    public Reservation reservation() {
        return entry.reservation();
    }

    /** Within the deadline, except while flows that a new topology displaced are still draining from its ports. */
    public Bound bound() {
        return books.bound(entry);
    }

    /** The deadline less the bound. While it is negative, the flow must not be shown as guaranteed. */
    public double slack() {
        return reservation().request().deadline() - bound().delay();
    }

    public List<HopAccount> hops() {
        Route route = entry.route();
        List<HopAccount> hops = new ArrayList<>();
        for (int hop = 0; hop < route.length(); hop++) {
            PortSettings settings = books.ledger().model(route.port(hop)).settings();
            hops.add(HopAccount.of(
                    reservation().path().get(hop),
                    settings.processing() + settings.guaranteedDelay(),
                    entry.demand().isStatistical()
                            ? StatisticalCheck.queueing(books, entry, hop)
                            : books.ledger().load(route.port(hop)).delay(route.priority(hop)),
                    settings.propagation()));
        }
        return List.copyOf(hops);
    }
}
