package org.turnstile.sandbox.commands;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.sandbox.launcher.Checkout;
import org.turnstile.sandbox.launcher.Sandbox;
import picocli.CommandLine.Option;

/** The option that says which sandbox is meant. */
final class StateOption {
    @Option(
            names = "--state",
            paramLabel = "DIR",
            defaultValue = "${env:TURNSTILE_SANDBOX}",
            description = "The sandbox's directory (default: TURNSTILE_SANDBOX, or .sandbox in the checkout).")
    Optional<Path> directory = Optional.empty();

    Sandbox sandbox() {
        return sandbox(Sandbox.DEFAULT_LIMIT);
    }

    Sandbox sandbox(Duration limit) {
        return new Sandbox(directory.orElseGet(Checkout.current()::defaultState), limit, StateOption::progress);
    }

    static void progress(String message) {
        System.err.println(SafeText.of(message));
    }
}
