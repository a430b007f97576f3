package org.turnstile.core.admission;

import java.util.HashMap;
import java.util.Map;
import org.turnstile.core.ledger.Bundle;
import org.turnstile.core.ledger.Demand;
import org.turnstile.core.ledger.Ledger;
import org.turnstile.core.ledger.PortLoad;
import org.turnstile.core.ledger.PortModel;
import org.turnstile.core.ledger.PortTrial;
import org.turnstile.core.ledger.Route;

/**
 * Steers one request to the ports and queues where it costs others least, and away from those where it has failed.
 * Nothing is promised on the strength of these prices: they only choose what the audit is asked.
 *
 * <p>A queue's pressure is the greater of its backlog as a share of its buffer, and its delay as a share of what its
 * tightest flow can spare. Prices rise steeply with pressure, which fills queues evenly and leaves each some room for
 * the bursts that later flows add upstream.
 */
final class Pricing {
    static double p(String name, double value) {
        return Double.parseDouble(System.getProperty(name, "" + value));
    }

    static final double POWER = p("power", 4);
    static final double JITTER = p("jitter", 1);
    static final double LOW = p("low", 1e-4);
    static final double LAST = p("last", 0.02);
    static final double AWAY = p("away", 0.5);
    static final double PRESS = p("press", 1);
    static final double LOAD = p("load", 1);
    static final double CALM = p("calm", 0.3);
    static final double BLAME = p("blame", 0.5);

    private final Ledger ledger;
    private final Demand demand;
    private final PortTrial trial;
    private final int[] home;
    private final Map<Integer, Integer> portFailures = new HashMap<>();
    private final Map<Integer, Integer> queueFailures = new HashMap<>();
    private double urgency = 1;

    Pricing(Ledger ledger, Demand demand, int[] home) {
        this.ledger = ledger;
        this.demand = demand;
        this.trial = new PortTrial(ledger, demand);
        this.home = home;
    }

    /** Whether a port has the rate for the demand, and a queue of its kind. */
    boolean fits(int port) {
        PortModel model = ledger.model(port);
        return ledger.load(port).load() + model.wireRate(demand) < model.usableRate() && highest(port) <= lowest(port);
    }

    /** Statistical flows take the lowest queue, and never share it with hard flows. */
    int highest(int port) {
        if (!demand.isStatistical()) {
            return 0;
        }
        int lowest = ledger.model(port).lowestPriority();
        return ledger.load(port).holdsHardFlows(lowest) ? lowest + 1 : lowest;
    }

    /** Hard flows stay above all statistical ones. */
    int lowest(int port) {
        int lowest = ledger.model(port).lowestPriority();
        for (int priority = 0; priority <= lowest && !demand.isStatistical(); priority++) {
            if (ledger.load(port).holdsStatisticalFlows(priority)) {
                return priority - 1;
            }
        }
        return lowest;
    }

    /** Whether the home route is so little used that no search could do much better. */
    boolean homeIsCalm() {
        double fixed = 0;
        for (int port : home) {
            if (!fits(port) || congestion(port) > CALM) {
                return false;
            }
            fixed += ledger.model(port).fixedDelay();
        }
        return fixed * latencyWeight() < 1;
    }

    /** The cost of a second on the way, in hops. */
    double latencyWeight() {
        return Math.min(1e12, 4 * urgency / demand.deadline());
    }

    double toll(int input, int port) {
        if (!fits(port)) {
            return Double.POSITIVE_INFINITY;
        }
        double toll = congestion(port) + AWAY;
        for (int onHome : home) {
            toll -= onHome == port ? AWAY : 0;
        }
        double wait = ledger.load(port).delay(0)
                + demand.peak().burst() / ledger.model(port).serviceRate();
        return toll + Math.min(1e6, latencyWeight() * wait) + BLAME * portFailures.getOrDefault(port, 0);
    }

    private double congestion(int port) {
        PortModel model = ledger.model(port);
        PortLoad load = ledger.load(port);
        double sum = 0;
        for (int priority = 0; priority <= model.lowestPriority(); priority++) {
            if (load.holdsHardFlows(priority)) {
                sum += pressure(model, load.backlog(priority), load.delay(priority), load.allowance(priority));
            }
        }
        double share = (load.load() + demand.meanRate()) / model.serviceRate();
        return PRESS * price(sum / model.settings().queues()) + LOAD * price(share);
    }

    /** Chooses a queue at each port, hop by hop, sharing out what is left of the deadline evenly. */
    Route queues(int ingress, int[] ports) {
        int[] priorities = new int[ports.length];
        double spare = demand.deadline();
        for (int port : ports) {
            spare -= ledger.model(port).fixedDelay();
        }
        double jitter = 0;
        for (int hop = 0; hop < ports.length; hop++) {
            int port = ports[hop];
            int later = ports.length - hop - 1;
            double allowance = Math.max(0, spare) / (later + 1) / urgency;
            double least = Double.POSITIVE_INFINITY;
            double delay = 0;
            priorities[hop] = highest(port);
            for (int priority = highest(port); priority <= lowest(port) && !demand.isStatistical(); priority++) {
                trial.enter(port, hop == 0 ? ingress : ports[hop - 1], priority, jitter);
                double cost = cost(port, priority, allowance, later);
                if (cost < least) {
                    least = cost;
                    priorities[hop] = priority;
                    delay = trial.delay(priority);
                }
            }
            spare -= delay;
            jitter += delay + ledger.model(port).settings().processing();
        }
        return new Route(ingress, ports, priorities);
    }

    private double cost(int port, int entered, double allowance, int laterHops) {
        PortModel model = ledger.model(port);
        PortLoad load = ledger.load(port);
        double cost = 0;
        for (int priority = entered; priority <= model.lowestPriority(); priority++) {
            if (priority == entered || load.holdsHardFlows(priority)) {
                double allowed = load.allowance(priority);
                double tightest = priority == entered ? Math.min(allowed, allowance) : allowed;
                cost += price(pressure(model, trial.backlog(priority), trial.delay(priority), tightest))
                        - price(pressure(model, load.backlog(priority), load.delay(priority), allowed));
                cost += trial.backlog(priority) > model.settings().buffer() ? 1e9 : 0;
            }
        }
        // Waiting here enlarges the flow's burst at every later hop.
        cost += JITTER
                * laterHops
                * demand.meanRate()
                * trial.delay(entered)
                / model.settings().buffer();
        // High queues are kept for tighter flows, and an empty lowest queue for statistical ones.
        cost += LOW * (model.lowestPriority() - entered);
        cost += entered == model.lowestPriority() && !load.holdsHardFlows(entered) ? LAST : 0;
        return cost + BLAME * queueFailures.getOrDefault(port * Byte.SIZE + entered, 0);
    }

    private static double pressure(PortModel model, double backlog, double delay, double allowance) {
        double pressure = Math.max(backlog / model.settings().buffer(), delay == 0 ? 0 : delay / allowance);
        return pressure < 100 ? pressure : 100;
    }

    private static double price(double pressure) {
        double square = pressure * pressure;
        return POWER == 2
                ? square
                : POWER == 3 ? square * pressure : POWER == 4 ? square * square : square * square * square;
    }

    /** Makes what led to a failure dearer. */
    void learn(Trial failed, Obstacle obstacle) {
        Route route = failed.candidate().route();
        boolean[] blamed = new boolean[route.length()];
        if (obstacle instanceof Obstacle.Overflow) {
            Obstacle.Overflow overflow = (Obstacle.Overflow) obstacle;
            for (int hop = 0; hop < blamed.length; hop++) {
                blamed[hop] = route.port(hop) == overflow.port;
            }
            if (!any(blamed)) {
                for (Bundle bundle : failed.ledger().load(overflow.port).bundles()) {
                    markShared(route, bundle.route(), blamed);
                }
            }
        } else if (obstacle.code() == org.turnstile.core.contract.Reason.Code.DEADLINE) {
            urgency *= 3;
            portFailures.merge(route.port(((Obstacle.Late) obstacle).worstHop()), 1, Integer::sum);
            return;
        } else {
            markShared(route, ((Obstacle.Late) obstacle).route, blamed);
        }
        boolean located = any(blamed);
        for (int hop = 0; hop < blamed.length; hop++) {
            if (blamed[hop] || !located) {
                portFailures.merge(route.port(hop), 1, (count, one) -> 2 * count + one);
                queueFailures.merge(route.port(hop) * Byte.SIZE + route.priority(hop), 1, Integer::sum);
            }
        }
    }

    private static void markShared(Route route, Route other, boolean[] shared) {
        for (int hop = 0; hop < route.length(); hop++) {
            for (int theirs = 0; theirs < other.length(); theirs++) {
                shared[hop] |= route.port(hop) == other.port(theirs);
            }
        }
    }

    private static boolean any(boolean[] flags) {
        for (boolean flag : flags) {
            if (flag) {
                return true;
            }
        }
        return false;
    }
}
