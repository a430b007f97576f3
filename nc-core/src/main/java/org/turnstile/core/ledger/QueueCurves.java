package org.turnstile.core.ledger;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;

/**
 * What reaches a queue after processing, and the service that higher queues and blocking leave to it. That service holds
 * from any moment at which this queue and all higher ones were last empty, which is all that analyses need of a strict
 * service curve.
 */
@AutoValue
public abstract class QueueCurves {
    QueueCurves() {}

    /** Takes lines as pairs of value at zero and slope; those of the shortfall are higher traffic less the service. */
    static QueueCurves of(List<double[]> arrivals, List<double[]> shortfall, double blocking) {
        ArrivalCurve arrival = ArrivalCurve.UNBOUNDED;
        for (double[] line : arrivals) {
            if (Double.isFinite(line[0])) {
                arrival = arrival.min(ArrivalCurve.tokenBucket(line[1], Math.max(0, line[0])));
            }
        }
        ServiceCurve service = ServiceCurve.ZERO;
        for (double[] line : shortfall) {
            double latency = (line[0] + blocking) / -line[1];
            if (line[1] < 0 && Double.isFinite(latency)) {
                service = service.max(ServiceCurve.rateLatency(-line[1], Math.max(0, latency)));
            }
        }
        return new AutoValue_QueueCurves(arrival, service);
    }

    public abstract ArrivalCurve arrival();

    public abstract ServiceCurve service();
}
