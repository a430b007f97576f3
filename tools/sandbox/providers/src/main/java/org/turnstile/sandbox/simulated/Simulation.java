package org.turnstile.sandbox.simulated;

import org.onosproject.net.driver.DriverService;
import org.osgi.service.component.ComponentContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.turnstile.sandbox.providers.LiveNetwork;

/** Turns the simulated switches on, unless the sandbox was started with real ones. */
@Component(immediate = true)
public final class Simulation {
    @Reference
    LiveNetwork network;

    /** The core's last service. Switches that come before it are missed by ONOS's register of resources. */
    @Reference
    DriverService drivers;

    @Activate
    void activate(ComponentContext context) {
        if (network.isSimulated()) {
            context.enableComponent(SimulatedDevices.class.getName());
        }
    }
}
