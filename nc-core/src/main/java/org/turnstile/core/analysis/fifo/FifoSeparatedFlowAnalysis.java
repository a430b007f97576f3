package org.turnstile.core.analysis.fifo;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.core.analysis.Analysis;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.Lazy;
import org.turnstile.core.analysis.TotalFlowAnalysis;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * Separated flow analysis for FIFO: concatenates what each server leaves to a flow, and pays the flow's burst once. With
 * one bucket per flow, rate-latency servers and no shaping this is panco's SFA with tighter cross traffic. Otherwise a
 * lower rate buys a shorter latency, so several rates are tried.
 *
 * <p>It needs FIFO at every server of the flow. It takes one pass over all flows and servers, once, and then a few
 * steps per server of the path.
 */
public final class FifoSeparatedFlowAnalysis implements Analysis {
    private static final int RATE_STEPS = 8;
    private static final long UNITS_PER_STEP = 5;

    private final TotalFlowAnalysis tfa;
    private final Network network;
    private final Lazy<FifoHops> hops;

    public FifoSeparatedFlowAnalysis(TotalFlowAnalysis tfa) {
        this.tfa = tfa;
        network = tfa.network();
        hops = new Lazy<>(() -> new FifoHops(tfa, (hops, server) -> {}));
    }

    @Override
    public String name() {
        return "fifo-sfa";
    }

    @Override
    public boolean appliesTo(int flow) {
        return network.routes(flow).stream()
                .flatMap(List::stream)
                .allMatch(visit -> FifoHops.keepsOrder(network, visit.server()));
    }

    @Override
    public double delay(int flow, Budget budget) {
        ArrivalCurve arrival = network.flow(flow).arrival();
        double worst = 0;
        for (List<Visit> route : network.routes(flow)) {
            double least = Double.POSITIVE_INFINITY;
            for (ServiceCurve service : services(route, budget)) {
                least = Math.min(least, arrival.horizontalDeviation(service));
            }
            worst = Math.max(worst, least);
        }
        return worst;
    }

    @Override
    public double backlog(int flow, Budget budget) {
        double worst = 0;
        for (int path = 0; path < network.routes(flow).size(); path++) {
            worst = Math.max(worst, output(flow, path, budget).valueAt(0));
        }
        return worst;
    }

    @Override
    public ArrivalCurve output(int flow, int path, Budget budget) {
        ArrivalCurve least = ArrivalCurve.UNBOUNDED;
        for (ServiceCurve service : services(network.routes(flow).get(path), budget)) {
            least = least.min(network.flow(flow).arrival().deconvolve(service));
        }
        return least.plusBurst(network.packet(flow));
    }

    TotalFlowAnalysis tfa() {
        return tfa;
    }

    FifoHops hops() {
        return hops.get();
    }

    /** End-to-end service curves. Each is valid alone; their maximum is not. */
    private List<ServiceCurve> services(List<Visit> route, Budget budget) {
        ArrivalCurve arrival = network.flow(route.get(0).flow()).arrival();
        if (!budget.trySpend(UNITS_PER_STEP * route.size() * (RATE_STEPS + arrival.pieces()))) {
            return List.of();
        }
        List<Residual> residuals = new ArrayList<>();
        double highest = Double.POSITIVE_INFINITY;
        for (Visit visit : route) {
            if (Double.isInfinite(hops().delay(visit.server()))) {
                return List.of();
            }
            Residual residual = residuals.size() + 1 < route.size() ? hops().forwarding(visit) : hops().sending(visit);
            residuals.add(residual);
            highest = Math.min(highest, residual.rate());
        }
        List<ServiceCurve> services = new ArrayList<>();
        for (double rate : rates(arrival, highest)) {
            double latency = 0;
            for (Residual residual : residuals) {
                latency += residual.latencyAt(rate);
            }
            services.add(ServiceCurve.rateLatency(rate, latency));
        }
        return services;
    }

    private static List<Double> rates(ArrivalCurve arrival, double highest) {
        List<Double> rates = new ArrayList<>(List.of(highest));
        for (int piece = 0; piece < arrival.pieces(); piece++) {
            rates.add(Math.min(highest, arrival.rate(piece)));
        }
        double lowest = arrival.sustainedRate();
        for (int step = 1; step < RATE_STEPS && lowest < highest; step++) {
            rates.add(lowest + (highest - lowest) * step / RATE_STEPS);
        }
        return rates;
    }
}
