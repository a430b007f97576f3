package org.turnstile.core.ledger;

import java.util.Arrays;
import java.util.List;
import org.turnstile.core.routing.PermittedTurns;
import org.turnstile.core.topology.Port;

/** The load and bounds of every port. It is immutable; a {@link Draft} makes the next one, sharing what is unchanged. */
public final class Ledger {
    final PortModel[] models;
    final PortLoad[] loads;

    Ledger(PortModel[] models, PortLoad[] loads) {
        this.models = models;
        this.loads = loads;
    }

    public static Ledger empty(List<Port> ports) {
        PortModel[] models = ports.stream().map(PortModel::new).toArray(PortModel[]::new);
        PortLoad[] loads = new PortLoad[models.length];
        QueueCalculator calculator = new QueueCalculator(models);
        for (int port = 0; port < loads.length; port++) {
            loads[port] = new PortLoad(port, new Bundle[0], loads, models, calculator);
        }
        return new Ledger(models, loads);
    }

    /** Starts a change. Every route in the ledger, old and new, must follow the given turns. */
    public Draft draft(PermittedTurns turns) {
        return new Draft(this, turns);
    }

    public int portCount() {
        return loads.length;
    }

    public PortModel model(int port) {
        return models[port];
    }

    public PortLoad load(int port) {
        return loads[port];
    }

    /** The delay of a route outside its queues. */
    public double fixedDelay(Route route) {
        double sum = 0;
        for (int hop = 0; hop < route.length(); hop++) {
            sum += models[route.port(hop)].fixedDelay();
        }
        return sum;
    }

    /** The end-to-end bound of a bundle's flows: the sum of the bounds of their hops. */
    public double delay(Bundle bundle) {
        Route route = bundle.route;
        double sum = bundle.fixedDelay;
        for (int hop = 0; hop < route.length(); hop++) {
            sum += loads[route.port(hop)].delay(route.priority(hop));
        }
        // Each addition may have rounded down, by half a unit in the last place.
        return sum + Math.ulp(sum) * 2 * route.length();
    }

    /**
     * Fills in, for each queue of a port, the least that this ledger's bounds leave of its flows' deadlines. Flows that
     * need a costlier analysis have no slack here and are passed over, since nothing tells how much they have there.
     */
    public void leastSlack(int port, double[] slack) {
        Arrays.fill(slack, Double.POSITIVE_INFINITY);
        for (Bundle bundle : loads[port].bundles) {
            int priority = bundle.route.priority(bundle.route.hopAt(port));
            double own = bundle.deadline - delay(bundle);
            slack[priority] = own >= 0 && own < slack[priority] ? own : slack[priority];
        }
    }

    /** How much the delay of a route's packets can vary before they reach the switch of the given hop. */
    public double jitterBefore(Route route, int hop) {
        double sum = 0;
        for (int earlier = 0; earlier < hop; earlier++) {
            sum += loads[route.port(earlier)].jitter[route.priority(earlier)];
        }
        return sum;
    }

    /** The bundle of a route that is in use. */
    public Bundle bundle(Route route) {
        Bundle[] bundles = loads[route.port(0)].bundles;
        return bundles[Draft.search(bundles, route, 0)];
    }

    public QueueCurves curves(int port, int priority) {
        return new QueueCalculator(models).curves(models[port], loads[port].inflows, priority);
    }
}
