package org.turnstile.app.triggers.intent;

import java.util.ArrayList;
import java.util.List;
import org.onosproject.net.intent.FlowRuleIntent;
import org.onosproject.net.intent.Intent;
import org.onosproject.net.intent.IntentData;
import org.onosproject.net.intent.PathIntent;

/**
 * What an admitted intent compiles to: one installable without rules, since the service owns those. It is of a stock
 * class, because ONOS cannot copy any other between nodes.
 */
final class Placeholder {
    private Placeholder() {}

    static List<Intent> of(Intent intent) {
        return List.of(new FlowRuleIntent(
                intent.appId(),
                intent.key(),
                List.of(),
                new ArrayList<>(),
                PathIntent.ProtectionType.PRIMARY,
                intent.resourceGroup()));
    }

    static boolean isIn(IntentData data) {
        List<Intent> installables = data.installables();
        return installables.size() == 1
                && installables.get(0) instanceof FlowRuleIntent
                && ((FlowRuleIntent) installables.get(0)).flowRules().isEmpty();
    }
}
