package org.turnstile.core.ledger;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.UnaryOperator;
import org.turnstile.core.routing.PermittedTurns;

/**
 * A change to a ledger, for one thread and one use. Settling it recomputes the ports that the change touches, upstream
 * first, and from each of them goes on only along the bundles of queues whose rounded jitter has changed.
 */
public final class Draft {
    private final Ledger base;
    private final Map<Integer, Bundle[]> edited = new HashMap<>();
    private final PriorityQueue<Integer> stale;
    private final boolean[] queued;
    private final List<Integer> touched = new ArrayList<>();

    Draft(Ledger base, PermittedTurns turns) {
        this.base = base;
        this.stale = new PriorityQueue<>(Comparator.comparingInt(turns::rank));
        this.queued = new boolean[base.portCount()];
    }

    public Draft add(Route route, Demand demand) {
        return edit(route, bundle -> bundle.with(demand));
    }

    public Draft remove(Route route, long serial) {
        return edit(route, bundle -> bundle.without(serial));
    }

    public Ledger settle() {
        PortLoad[] loads = base.loads.clone();
        QueueCalculator calculator = new QueueCalculator(base.models);
        while (!stale.isEmpty()) {
            int port = stale.remove();
            PortLoad before = loads[port];
            PortLoad after = new PortLoad(port, bundlesAt(port), loads, base.models, calculator);
            loads[port] = after;
            touched.add(port);
            spread(port, before, after);
        }
        return new Ledger(base.models, loads);
    }

    /** The ports that settling recomputed, upstream first. Nothing that reaches any other port has changed. */
    public List<Integer> touched() {
        return touched;
    }

    private void spread(int port, PortLoad before, PortLoad after) {
        int changed = 0;
        for (int priority = 0; priority < after.jitter.length; priority++) {
            changed |= before.jitter[priority] == after.jitter[priority] ? 0 : 1 << priority;
        }
        if (changed == 0 || base.models[port].port().isEdge()) {
            return;
        }
        for (Bundle bundle : after.bundles) {
            int hop = bundle.route.hopAt(port);
            if ((changed & 1 << bundle.route.priority(hop)) != 0) {
                markFrom(bundle.route, hop + 1);
            }
        }
    }

    private void markFrom(Route route, int firstHop) {
        for (int hop = firstHop; hop < route.length(); hop++) {
            int port = route.port(hop);
            if (!queued[port]) {
                queued[port] = true;
                stale.add(port);
            }
        }
    }

    private Draft edit(Route route, UnaryOperator<Bundle> change) {
        Bundle[] first = bundlesAt(route.port(0));
        int place = search(first, route, 0);
        Bundle bundle = change.apply(place >= 0 ? first[place] : Bundle.empty(route, base.fixedDelay(route)));
        for (int hop = 0; hop < route.length(); hop++) {
            Bundle[] bundles = bundlesAt(route.port(hop));
            edited.put(route.port(hop), placed(bundles, search(bundles, route, hop), bundle));
        }
        markFrom(route, 0);
        return this;
    }

    private Bundle[] bundlesAt(int port) {
        return edited.getOrDefault(port, base.loads[port].bundles);
    }

    /** A copy with the bundle inserted or replaced, or left out if it is empty. */
    private static Bundle[] placed(Bundle[] bundles, int found, Bundle bundle) {
        int head = found >= 0 ? found : -found - 1;
        int tail = bundles.length - head - (found >= 0 ? 1 : 0);
        Bundle[] result = new Bundle[head + (bundle.isEmpty() ? 0 : 1) + tail];
        System.arraycopy(bundles, 0, result, 0, head);
        System.arraycopy(bundles, bundles.length - tail, result, result.length - tail, tail);
        if (!bundle.isEmpty()) {
            result[head] = bundle;
        }
        return result;
    }

    /** Finds a route among the bundles at one of its hops, answering as {@code Arrays.binarySearch} does. */
    static int search(Bundle[] bundles, Route route, int hop) {
        int low = 0;
        int high = bundles.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            Route other = bundles[middle].route;
            int otherHop = other.hopAt(route.port(hop));
            int order = Inflow.order(
                    other.input(otherHop), other.priority(otherHop), route.input(hop), route.priority(hop));
            order = order != 0 ? order : other.compareTo(route);
            if (order == 0) {
                return middle;
            } else if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -low - 1;
    }
}
