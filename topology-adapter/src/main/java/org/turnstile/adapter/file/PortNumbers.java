package org.turnstile.adapter.file;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Hands out each switch's port numbers from 1, passing over those that the file has claimed. */
final class PortNumbers {
    private final Set<SwitchPort> taken = new HashSet<>();
    private final Map<String, Integer> last = new HashMap<>();

    /** Returns whether the port was free. */
    boolean claim(SwitchPort port) {
        return taken.add(port);
    }

    SwitchPort next(String switchName) {
        SwitchPort port;
        do {
            port = SwitchPort.of(switchName, last.merge(switchName, 1, Integer::sum));
        } while (!claim(port));
        return port;
    }
}
