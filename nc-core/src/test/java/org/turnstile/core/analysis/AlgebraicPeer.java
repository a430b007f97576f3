package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * SFA in the strongest form in public use, as a bound to beat on networks that have no reference values: cross traffic
 * is bounded as aggregates all the way upstream, and on the flow's own path it never waits for that flow.
 */
final class AlgebraicPeer {
    private final Network network;
    private final List<Visit> route;
    private final Map<List<Object>, ArrivalCurve> known = new HashMap<>();

    AlgebraicPeer(Network network, int flow) {
        this.network = network;
        route = network.routes(flow).get(0);
    }

    double delay() {
        ServiceCurve all = ServiceCurve.delay(0);
        for (int hop = 0; hop < route.size(); hop++) {
            all = all.convolve(leftOver(route.subList(hop, hop + 1), hop));
        }
        return network.flow(route.get(0).flow()).arrival().horizontalDeviation(all);
    }

    /** The hop is negative off the flow's path. */
    private ServiceCurve leftOver(List<Visit> own, int hop) {
        int server = own.get(0).server();
        List<Visit> others = new ArrayList<>(network.visitsAt(server));
        others.removeAll(own);
        if (hop >= 0) {
            others.remove(route.get(hop));
        }
        return network.server(server).service().leftOver(entering(others, hop));
    }

    private ArrivalCurve entering(List<Visit> visits, int hop) {
        List<Object> key = List.of(visits, hop);
        if (!known.containsKey(key)) {
            List<ArrivalCurve> parts = new ArrayList<>();
            visits.stream()
                    .collect(Collectors.groupingBy(Visit::previousServer))
                    .forEach((from, group) -> {
                        if (from < 0) {
                            group.forEach(visit ->
                                    parts.add(network.flow(visit.flow()).arrival()));
                        } else {
                            List<Visit> earlier =
                                    group.stream().map(Visit::previous).toList();
                            int before = hop > 0 && route.get(hop).previousServer() == from ? hop - 1 : -1;
                            parts.add(entering(earlier, before).deconvolve(leftOver(earlier, before)));
                        }
                    });
            known.put(key, ArrivalCurve.sum(parts));
        }
        return known.get(key);
    }
}
