package org.turnstile.app.api;

import java.util.Locale;

/** Where a flow stands. Only {@link #INSTALLED} is a guarantee. */
public enum FlowState {
    /** The bound is proven and the share reserved, but the switches have not confirmed the meter and rules. */
    INSTALLING,
    /** The bound is proven, and the meter and rules are on the switches. */
    INSTALLED,
    /** Installed, but something outside the model, such as another app's rule, may break the bound. */
    AT_RISK,
    /** Stored, but not proven on the network as this node sees it now, such as during discovery after a restart. */
    RECOVERING,
    /** The network can no longer carry the flow. It has no queue, and is retried when capacity returns. */
    LOST,
    /** A switch refused the meter or a rule, or did not answer. All was rolled back, and is retried later. */
    FAILED;

    /** The spelling in JSON and tables, such as {@code at-risk}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
