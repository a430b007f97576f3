package org.turnstile.adapter.config;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.turnstile.adapter.json.PortFigures;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.Quantity;
import org.turnstile.core.contract.Units;
import org.turnstile.core.topology.Origin;

/**
 * ONOS's {@code latency} (nanoseconds) and {@code bandwidth} (Mb/s) of a link. They are often in the wrong unit, and
 * outlive the config that set them, so they may make a port slower than it would otherwise be but never faster.
 */
public final class LinkAnnotations {
    /** ONOS gives port speeds and link bandwidths in Mb/s. */
    public static final double MEGABIT = 1e6;

    private static final Set<String> CABLES = Set.of("DIRECT", "OPTICAL");
    private static final double FASTEST_LINK = 1.6e12;
    /** About 200 m of fibre. A latency meant as milliseconds or microseconds nearly always reads as less. */
    private static final double SHORT_LATENCY = 1e-6;

    private static final double LONG_LATENCY = 1;

    private final String port;
    private final Consumer<Doubt> doubts;

    public LinkAnnotations(String port, Consumer<Doubt> doubts) {
        this.port = port;
        this.doubts = doubts;
    }

    /** The figures of the link's egress port; empty if its delay cannot be known, so that it must not be used. */
    public Optional<PortFigures> figures(
            PortRules rules, double reportedRate, String type, Function<String, Optional<String>> annotations) {
        PortFigures own = rules.own(port);
        PortFigures figures = rules.inherited(port, reportedRate);
        if (!CABLES.contains(type.toUpperCase(Locale.ROOT))
                && !own.over(figures).has("guaranteedDelay")) {
            return unused("it is " + type + ", so it crosses unknown queues; configure its guaranteedDelay");
        }
        try {
            Optional<String> latency = annotations.apply("latency");
            if (latency.isPresent() && !own.has("propagation")) {
                figures = withLatency(figures, latency.get());
            }
            Optional<String> bandwidth = annotations.apply("bandwidth");
            if (bandwidth.isPresent() && !own.has("rate")) {
                figures = withBandwidth(figures, bandwidth.get());
            }
            return Optional.of(own.over(figures));
        } catch (BadInputException e) {
            return unused("its " + e.getMessage() + "; correct the annotation, or configure the figure for this port");
        }
    }

    /** Records that the link is left out. */
    public Optional<PortFigures> unused(String cause) {
        doubts.accept(Doubt.of(Doubt.Kind.LINK_UNUSED, port, "the link is not used: " + cause));
        return Optional.empty();
    }

    private PortFigures withLatency(PortFigures figures, String text) {
        boolean bare = isBare(text);
        double latency = Quantity.TIME.parse(bare ? text + "ns" : text, "latency");
        if (bare && latency > 0 && (latency < SHORT_LATENCY || latency > LONG_LATENCY)) {
            doubt("latency " + text + " means " + Units.time(latency)
                    + ", since ONOS counts nanoseconds; it looks like another unit");
        }
        return latency >= figures.settings().propagation()
                ? PortFigures.of("propagation", latency, Origin.CONFIGURED).over(figures)
                : figures;
    }

    private PortFigures withBandwidth(PortFigures figures, String text) {
        double rate = Quantity.RATE.parse(isBare(text) ? text + "Mbps" : text, "bandwidth");
        double otherwise = figures.settings().rate();
        if (rate == 0 || rate > FASTEST_LINK) {
            doubt("bandwidth " + text + " means " + Units.rate(rate)
                    + ", since ONOS counts Mb/s; it looks like another unit and is ignored");
            return figures;
        }
        if (otherwise > 0 && rate > otherwise) {
            doubt("bandwidth " + Units.rate(rate) + " is above the port's " + Units.rate(otherwise)
                    + ", which is used; configure this port's rate to raise it");
            return figures;
        }
        return PortFigures.of("rate", rate, Origin.CONFIGURED).over(figures);
    }

    private static boolean isBare(String text) {
        return text.matches("(?s).*[\\d.]\\s*");
    }

    private void doubt(String message) {
        doubts.accept(Doubt.of(Doubt.Kind.ANNOTATION, port, "the link's " + message));
    }
}
