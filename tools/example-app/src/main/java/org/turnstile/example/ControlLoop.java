package org.turnstile.example;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.onosproject.core.CoreService;
import org.onosproject.net.host.HostService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.turnstile.app.api.AdmissionEvent;
import org.turnstile.app.api.AdmissionListener;
import org.turnstile.app.api.AdmissionService;
import org.turnstile.app.api.FlowSpec;
import org.turnstile.app.api.Match;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Traffic;

/**
 * Reserves a control loop between the first two hosts that ONOS knows: a sensor's readings one way and, once those are
 * guaranteed, the commands that answer them.
 */
@Component(immediate = true)
public final class ControlLoop {
    private static final Logger LOG = LoggerFactory.getLogger(ControlLoop.class);
    private static final String APP_NAME = "org.turnstile.example";
    private static final String READINGS = "example-readings";
    private static final String COMMANDS = "example-commands";
    private static final int UDP_PORT = 34980;
    private static final double FRAME = 128 * Byte.SIZE;

    @Reference
    CoreService core;

    @Reference
    HostService hosts;

    @Reference
    AdmissionService admission;

    private final AdmissionListener listener = this::onEvent;

    @Activate
    void activate() {
        // The hook runs when the app is deactivated. @Deactivate also runs when one node of a cluster merely stops.
        core.registerApplication(APP_NAME, this::release);
        admission.addListener(listener);
        List<String> ids = StreamSupport.stream(hosts.getHosts().spliterator(), false)
                .map(host -> host.id().toString())
                .sorted()
                .collect(Collectors.toList());
        if (ids.size() < 2) {
            LOG.warn("The control loop needs two hosts; activate the app again once ONOS knows them");
        } else {
            request(READINGS, ids.get(0), ids.get(1));
        }
    }

    @Deactivate
    void deactivate() {
        admission.removeListener(listener);
    }

    /** Every node hears each event. That is harmless, since a repeated request reserves nothing more. */
    private void onEvent(AdmissionEvent event) {
        FlowRequest flow = event.subject().spec().request();
        if (flow.id().equals(READINGS) && event.type() == AdmissionEvent.Type.INSTALLED) {
            request(COMMANDS, /* source= */ flow.destination(), /* destination= */ flow.source());
        }
    }

    private void request(String id, String source, String destination) {
        FlowRequest request = FlowRequest.builder()
                .id(id)
                .source(source)
                .destination(destination)
                .traffic(Traffic.tokenBucket(1e6, 2 * FRAME, FRAME, FRAME))
                .deadline(2e-3)
                .build();
        Match match = Match.builder().protocol(Match.UDP).dstPort(UDP_PORT).build();
        admission
                .admit(FlowSpec.of(request, match, APP_NAME))
                .thenAccept(verdict -> LOG.info("{}: {}", verdict.kind(), verdict.decision()))
                .exceptionally(error -> {
                    LOG.warn("No decision on {}", id, error);
                    return null;
                });
    }

    private void release() {
        admission.removeListener(listener);
        admission.releaseAll(List.of(READINGS, COMMANDS)).exceptionally(error -> {
            LOG.warn("The control loop is still reserved", error);
            return List.of();
        });
    }
}
