package org.turnstile.adapter.file;

import java.util.HashMap;
import java.util.Map;

/** Hands out each switch's port numbers, from 1. */
final class PortNumbers {
    private final Map<String, Integer> last = new HashMap<>();

    SwitchPort next(String switchName) {
        return SwitchPort.of(switchName, last.merge(switchName, 1, Integer::sum));
    }
}
