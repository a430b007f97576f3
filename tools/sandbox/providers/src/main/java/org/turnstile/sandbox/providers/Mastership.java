package org.turnstile.sandbox.providers;

import org.onlab.util.Tools;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.DeviceId;

/** Waits for a switch's election. */
public final class Mastership {
    private static final int PAUSE_MILLIS = 2;
    private static final int TRIES = 1000;

    private Mastership() {}

    /**
     * Stands for election, and waits until this node's cache knows the result. ONOS drops the ports and resources of a
     * device that is announced sooner.
     */
    public static void settle(MastershipService mastership, DeviceId id) {
        mastership.requestRoleForSync(id);
        for (int tries = 0; tries < TRIES && mastership.getMasterFor(id) == null; tries++) {
            Tools.delay(PAUSE_MILLIS);
        }
    }
}
