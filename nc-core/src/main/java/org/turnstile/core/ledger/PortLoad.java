package org.turnstile.core.ledger;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The bundles at one port, and the bounds of its queues. */
public final class PortLoad {
    /**
     * Ports downstream see a queue's delay rounded up to this many binary digits, at most 3.2% more. Most changes then
     * stop spreading at the next port, at the price of slightly larger bursts. End-to-end bounds add the exact delays.
     */
    private static final int JITTER_DIGITS = 5;

    private static final long JITTER_MASK = (1L << (52 - JITTER_DIGITS)) - 1;

    /** By input, priority and route. */
    final Bundle[] bundles;

    final Inflow[] inflows;
    final double[] jitter;
    private final double[] delay;
    private final double[] backlog;
    private final double load;
    private final double busyPeriod;
    private final int statisticalQueues;
    private final int hardQueues;

    /** Computes a port from its bundles and from the ports upstream of it, which must be up to date. */
    PortLoad(int port, Bundle[] bundles, PortLoad[] loads, PortModel[] models, QueueCalculator calculator) {
        PortModel model = models[port];
        int queues = model.settings().queues();
        double overhead = model.settings().frameOverhead();
        double processing = model.settings().processing();
        this.bundles = bundles;
        Inflow[] found = new Inflow[bundles.length];
        int count = 0;
        int statistical = 0;
        int hard = 0;
        for (Bundle bundle : bundles) {
            Route route = bundle.route;
            double gathered = processing;
            int hop = 0;
            for (; route.port(hop) != port; hop++) {
                gathered += loads[route.port(hop)].jitter[route.priority(hop)];
            }
            int priority = route.priority(hop);
            if (count == 0 || found[count - 1].input != route.input(hop) || found[count - 1].priority != priority) {
                found[count++] = new Inflow(route.input(hop), priority);
            }
            found[count - 1].add(bundle, overhead, gathered);
            if (bundle.statistical) {
                statistical |= 1 << priority;
            } else {
                hard |= 1 << priority;
            }
        }
        statisticalQueues = statistical;
        hardQueues = hard;
        inflows = Arrays.copyOf(found, count);
        double rate = 0;
        for (Inflow inflow : inflows) {
            rate += inflow.meanRate;
        }
        load = rate;
        delay = new double[queues];
        backlog = new double[queues];
        busyPeriod = calculator.bound(model, inflows, 0, delay, backlog);
        jitter = new double[queues];
        for (int priority = 0; priority < queues; priority++) {
            jitter[priority] = passedOn(model, delay[priority]);
        }
    }

    /** The jitter that a hop with this queueing delay adds, as later hops count it. */
    private static double passedOn(PortModel model, double delay) {
        double exact = delay + model.settings().processing() + model.settings().guaranteedDelay();
        return Double.longBitsToDouble((Double.doubleToRawLongBits(exact) + JITTER_MASK) & ~JITTER_MASK);
    }

    public List<Bundle> bundles() {
        return Collections.unmodifiableList(Arrays.asList(bundles));
    }

    /** From a frame's place in the queue to its last bit on the wire; infinite if there is no bound. */
    public double delay(int priority) {
        return delay[priority];
    }

    public double backlog(int priority) {
        return backlog[priority];
    }

    /** The longest time for which the protected queues are never all empty; infinite if there is no bound. */
    public double busyPeriod() {
        return busyPeriod;
    }

    /** The ports and edge ports from which traffic arrives. */
    public IntStream inputs() {
        return Arrays.stream(inflows).mapToInt(inflow -> inflow.input);
    }

    /** The long-run rate of all queues, overhead included. */
    public double load() {
        return load;
    }

    public double load(int priority) {
        return Arrays.stream(inflows)
                .filter(inflow -> inflow.priority == priority)
                .mapToDouble(inflow -> inflow.meanRate)
                .sum();
    }

    public boolean holdsStatisticalFlows(int priority) {
        return (statisticalQueues & 1 << priority) != 0;
    }

    public boolean holdsStatisticalFlows() {
        return statisticalQueues != 0;
    }

    public boolean holdsHardFlows(int priority) {
        return (hardQueues & 1 << priority) != 0;
    }
}
