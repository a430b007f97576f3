package org.turnstile.core.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.turnstile.core.analysis.LinearServer.Feed;
import org.turnstile.core.curve.ServiceCurve;

/**
 * One run of the tree algorithm, from a root outwards, on the network unfolded into a tree as it goes.
 *
 * <p>Each flow at a server has a price: the factor on its burst in the bound. A server raises the prices of its flows to
 * a floor, at which its rate pays for all of them, and adds its latency at that price. Prices pass upstream with the
 * flows, and a source adds its burst at its price. The cost of a branch is linear in a common factor and sub-additive in
 * the prices. So a branch whose flows all have one price costs that price times their known joint burst, and any branch
 * may be cut off by charging for nested sets of its flows. Branches are opened in the order of what cutting could lose.
 */
final class Unfolding {
    /** The share of the bound that cutting may lose once there is no need to go on. */
    private static final double NEGLIGIBLE = 1e-10;

    private static final int SERVER_COST = 8;
    private static final int NO_FLOW = -1;

    private final LinearServer[] servers;
    private final Budget budget;
    private final PriorityQueue<Branch> open = new PriorityQueue<>();
    private double settled;
    /** What the open branches cost at least. It only steers the search. */
    private double pending;

    Unfolding(LinearServer[] servers, Budget budget) {
        this.servers = servers;
        this.budget = budget;
    }

    /** Takes the work of one server from the budget. */
    boolean afford(LinearServer server) {
        return budget.trySpend(SERVER_COST + server.rates.length);
    }

    /**
     * Adds a server and its sources, and raises the prices in place.
     *
     * @param weight what one unit of time at this server adds to the bound: one on the path of a delay, else zero
     * @param yielding the place of the flow whose later data queues behind the bit in question, or -1
     */
    void add(LinearServer server, ServiceCurve service, double[] prices, double weight, int yielding) {
        if (server.spare < 0) {
            settled = Double.POSITIVE_INFINITY;
            return;
        }
        double floor = 0;
        double paid;
        // Newton's method on a concave, piecewise-linear function: it rises to the root in a few steps.
        while (true) {
            paid = weight;
            double rate = server.spare;
            for (int place = 0; place < prices.length; place++) {
                if (place == yielding) {
                    rate += server.rates[place];
                } else if (prices[place] > floor) {
                    rate += server.rates[place];
                    paid += server.rates[place] * prices[place];
                }
            }
            double next = paid == 0 ? 0 : paid / rate;
            if (next <= floor) {
                break;
            }
            floor = next;
        }
        if (Double.isInfinite(floor)) {
            settled = Double.POSITIVE_INFINITY;
            return;
        }
        boolean delayOnly = Double.isFinite(service.deadline());
        settled += delayOnly ? paid * service.deadline() : times(floor, service.lagAt(service.sustainedRate()));
        for (int place = 0; place < prices.length; place++) {
            prices[place] = Math.max(prices[place], floor);
            settled += times(prices[place], server.sourceBursts[place]);
        }
    }

    /** Notes what lies upstream of a feed, given the prices at the server that it feeds. */
    void branch(Feed feed, double[] prices) {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int place : feed.placesHere) {
            least = Math.min(least, prices[place]);
            most = Math.max(most, prices[place]);
        }
        if (least == most || Double.isInfinite(feed.jointBurst)) {
            settled += times(most, feed.jointBurst);
        } else {
            Branch branch = new Branch(feed, prices, least * feed.jointBurst, (most - least) * feed.jointBurst);
            pending += branch.leastCost;
            open.add(branch);
        }
    }

    /** The prices at the server that a feed comes from. */
    double[] upstream(Feed feed, double[] prices) {
        double[] earlier = new double[servers[feed.from].rates.length];
        for (int i = 0; i < feed.placesHere.length; i++) {
            earlier[feed.placesThere[i]] = prices[feed.placesHere[i]];
        }
        return earlier;
    }

    /** Adds a server that is not on the path of a delay, and notes its branches. */
    void open(LinearServer server, ServiceCurve service, double[] prices) {
        add(server, service, prices, 0, NO_FLOW);
        for (Feed feed : server.feeds) {
            branch(feed, prices);
        }
    }

    /** Opens branches while that is worth it and paid for, cuts off the rest, and returns the bound. */
    double finish() {
        while (!open.isEmpty()
                && open.peek().doubt * open.size() > NEGLIGIBLE * (settled + pending)
                && afford(servers[open.peek().feed.from])) {
            Branch branch = open.remove();
            pending -= branch.leastCost;
            LinearServer server = servers[branch.feed.from];
            open(server, server.forwardingService, upstream(branch.feed, branch.prices));
        }
        double bound = settled;
        double negligible = NEGLIGIBLE * (settled + pending) / open.size();
        for (Branch branch : open) {
            bound += branch.doubt <= negligible ? branch.leastCost + branch.doubt : nestedCut(branch);
        }
        return bound;
    }

    /** Charges each step between two prices to the set of flows that are priced above it. */
    private static double nestedCut(Branch branch) {
        Feed feed = branch.feed;
        Integer[] dearestFirst = new Integer[feed.bursts.length];
        Arrays.setAll(dearestFirst, i -> i);
        Arrays.sort(dearestFirst, Comparator.comparingDouble(i -> -branch.price(i)));
        double cost = 0;
        double burst = 0;
        for (int rank = 0; rank < dearestFirst.length; rank++) {
            burst = Math.min(feed.jointBurst, burst + feed.bursts[dearestFirst[rank]]);
            double next = rank + 1 < dearestFirst.length ? branch.price(dearestFirst[rank + 1]) : 0;
            cost += (branch.price(dearestFirst[rank]) - next) * burst;
        }
        return cost;
    }

    private static double times(double price, double amount) {
        return price == 0 ? 0 : price * amount;
    }

    private static final class Branch implements Comparable<Branch> {
        final Feed feed;
        final double[] prices;
        final double leastCost;
        /** The most that the branch can cost beyond that. */
        final double doubt;

        Branch(Feed feed, double[] prices, double leastCost, double doubt) {
            this.feed = feed;
            this.prices = prices;
            this.leastCost = leastCost;
            this.doubt = doubt;
        }

        double price(int member) {
            return prices[feed.placesHere[member]];
        }

        @Override
        public int compareTo(Branch other) {
            return Double.compare(other.doubt, doubt);
        }
    }
}
