package org.turnstile.core.ledger;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.turnstile.core.routing.PermittedTurns;

/** The edge port at which a flow enters, and the egress port and queue of each hop. */
public final class Route implements Comparable<Route> {
    private final int ingress;
    private final int[] ports;
    private final int[] priorities;

    public Route(int ingress, int[] ports, int[] priorities) {
        this.ingress = ingress;
        this.ports = ports.clone();
        this.priorities = priorities.clone();
    }

    public int ingress() {
        return ingress;
    }

    public int length() {
        return ports.length;
    }

    public int port(int hop) {
        return ports[hop];
    }

    public int priority(int hop) {
        return priorities[hop];
    }

    /** The port that feeds a hop: the previous hop's, or the ingress. */
    public int input(int hop) {
        return hop == 0 ? ingress : ports[hop - 1];
    }

    /** The hop that leaves by a port of this route. */
    public int hopAt(int port) {
        int hop = 0;
        while (ports[hop] != port) {
            hop++;
        }
        return hop;
    }

    /** How many hops from the start take only permitted turns. */
    public int hopsWithin(PermittedTurns turns) {
        int hops = Math.min(1, ports.length);
        while (hops < ports.length && turns.permits(ports[hops - 1], ports[hops])) {
            hops++;
        }
        return hops;
    }

    public Route first(int hops) {
        return new Route(ingress, Arrays.copyOf(ports, hops), Arrays.copyOf(priorities, hops));
    }

    public int[] ports() {
        return ports.clone();
    }

    @Override
    public int compareTo(Route other) {
        int order = Integer.compare(ingress, other.ingress);
        order = order != 0 ? order : Arrays.compare(ports, other.ports);
        return order != 0 ? order : Arrays.compare(priorities, other.priorities);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Route && compareTo((Route) other) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * (31 * ingress + Arrays.hashCode(ports)) + Arrays.hashCode(priorities);
    }

    @Override
    public String toString() {
        return ingress + " -> " + Arrays.toString(ports) + " at " + Arrays.toString(priorities);
    }
}
