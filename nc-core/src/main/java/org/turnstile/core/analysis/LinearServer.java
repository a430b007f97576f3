package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * A server and its flows with each curve reduced to its last piece, laid out for the inner loop of {@link Unfolding}.
 * A flow is known by its place in {@link Network#visitsAt}.
 */
final class LinearServer {
    final double[] rates;
    /** The burst of each flow that starts here; zero for the others. */
    final double[] sourceBursts;

    final List<Feed> feeds = new ArrayList<>();
    /** The rate that the flows leave unused; negative under overload, infinite at a delay element. */
    final double spare;

    final ServiceCurve service;
    final ServiceCurve forwardingService;

    /** The flows that come from one server. */
    static final class Feed {
        final int from;
        final int[] placesHere;
        final int[] placesThere;
        /** A bound on the burst of each on its own. */
        final double[] bursts;
        /** A bound on the burst of all together. It is tightened once, before the server is used. */
        double jointBurst;

        Feed(int from, int size) {
            this.from = from;
            placesHere = new int[size];
            placesThere = new int[size];
            bursts = new double[size];
        }
    }

    /** Enters the places of its visits in {@code places}, where those of the servers upstream must be already. */
    LinearServer(TotalFlowAnalysis total, int server, int[] places) {
        Network network = total.network();
        List<Visit> visits = network.visitsAt(server);
        service = network.server(server).service();
        forwardingService = network.forwardingService(server);
        rates = new double[visits.size()];
        sourceBursts = new double[visits.size()];
        double load = 0;
        for (int place = 0; place < rates.length; place++) {
            Visit visit = visits.get(place);
            ArrivalCurve arrival = network.flow(visit.flow()).arrival();
            places[visit.index()] = place;
            rates[place] = arrival.sustainedRate();
            sourceBursts[place] = visit.previous() == null ? arrival.burstAt(rates[place]) : 0;
            load += rates[place];
        }
        spare = Double.isInfinite(load) ? -1 : service.sustainedRate() - load;
        for (Inflow inflow : Inflow.split(network, visits)) {
            if (inflow.from() >= 0) {
                feeds.add(feed(total, inflow, places));
            }
        }
    }

    private Feed feed(TotalFlowAnalysis total, Inflow inflow, int[] places) {
        Feed feed = new Feed(inflow.from(), inflow.visits().size());
        List<Visit> earlier = inflow.previousVisits();
        for (int i = 0; i < feed.bursts.length; i++) {
            Visit visit = inflow.visits().get(i);
            feed.placesHere[i] = places[visit.index()];
            feed.placesThere[i] = places[earlier.get(i).index()];
            feed.bursts[i] = total.entering(visit).burstAt(rates[feed.placesHere[i]]);
            feed.jointBurst += feed.bursts[i];
        }
        return feed;
    }
}
