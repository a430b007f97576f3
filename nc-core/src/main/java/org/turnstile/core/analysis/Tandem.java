package org.turnstile.core.analysis;

import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.function.LongPredicate;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;

/** Servers in a row with cross traffic over intervals of them, and the PMOO service curve that they leave to a flow. */
final class Tandem {
    /** The most work to spend on choosing among pieces; beyond it the sustained rates are taken. */
    private static final long MAX_CHOICE_COST = 2_000_000;

    private final List<ServiceCurve> services;
    private final List<Cross> cross;

    /** Traffic that joins at one hop and leaves after another. */
    @AutoValue
    abstract static class Cross {
        static Cross of(int first, int last, ArrivalCurve curve) {
            return new AutoValue_Tandem_Cross(first, last, curve);
        }

        abstract int first();

        abstract int last();

        abstract ArrivalCurve curve();
    }

    Tandem(List<ServiceCurve> services, List<Cross> cross) {
        this.services = services;
        this.cross = cross;
    }

    ServiceCurve leftOver(LongPredicate afford) {
        double deadline = 0;
        boolean linear = true;
        for (ServiceCurve service : services) {
            deadline += service.deadline();
            linear &= service.pieces() <= 1;
        }
        if (Double.isFinite(deadline)) {
            return ServiceCurve.delay(deadline);
        }
        double[] sustained = new double[cross.size()];
        for (int i = 0; i < sustained.length; i++) {
            ArrivalCurve curve = cross.get(i).curve();
            if (!curve.isBounded()) {
                return ServiceCurve.ZERO;
            }
            sustained[i] = curve.sustainedRate();
            linear &= curve.pieces() == 1;
        }
        ServiceCurve left = piece(Double.POSITIVE_INFINITY, sustained);
        if (linear || left.pieces() == 0) {
            return left;
        }
        RateChoice choice = new RateChoice(services, cross);
        if (choice.cost() <= MAX_CHOICE_COST && afford.test(choice.cost())) {
            choice.settle();
            double rate = 0;
            for (double more = choice.raise(); more > 0; more = choice.raise()) {
                rate += more;
                left = left.max(piece(rate, choice.rates()));
            }
        }
        return left;
    }

    /** The rate-latency curve of at most this rate that remains beside tangents of these slopes to the cross curves. */
    private ServiceCurve piece(double wanted, double[] crossRates) {
        double[] load = new double[services.size()];
        double lag = 0;
        for (int i = 0; i < crossRates.length; i++) {
            Cross flow = cross.get(i);
            lag += flow.curve().burstAt(crossRates[i]);
            for (int hop = flow.first(); hop <= flow.last(); hop++) {
                load[hop] += crossRates[i];
            }
        }
        double rate = wanted;
        for (int hop = 0; hop < load.length; hop++) {
            rate = Math.min(rate, services.get(hop).sustainedRate() - load[hop]);
        }
        if (rate <= 0) {
            return ServiceCurve.ZERO;
        }
        for (int hop = 0; hop < load.length; hop++) {
            ServiceCurve service = services.get(hop);
            lag += service.lagAt(Math.min(rate + load[hop], service.sustainedRate()));
        }
        return ServiceCurve.rateLatency(rate, lag / rate);
    }
}
