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

    /** The user's own. */
    Sandbox own(Duration limit) {
        return new Sandbox(directory.orElseGet(Checkout.current()::defaultState), limit, StateOption::progress);
    }

    /** The user's own, unless only a kept demo runs beside it. */
    Sandbox inUse() {
        Sandbox own = own(Sandbox.DEFAULT_LIMIT);
        Sandbox demo = new Sandbox(besideOwn(), Sandbox.DEFAULT_LIMIT, StateOption::progress);
        return own.runningNodes().isEmpty() && !demo.runningNodes().isEmpty() ? demo : own;
    }

    /** A kept demo becomes the user's sandbox if there is none yet, and otherwise lies beside it. */
    Path forKeptDemo() {
        Sandbox own = own(Sandbox.DEFAULT_LIMIT);
        return own.settings().isEmpty() ? own.directory() : besideOwn();
    }

    /** What to add to a command so that it means this sandbox. */
    String optionFor(Sandbox sandbox) {
        boolean implied = directory.isEmpty() && inUse().directory().equals(sandbox.directory());
        return implied ? "" : " --state '" + sandbox.directory() + "'";
    }

    static void progress(String message) {
        System.err.println(SafeText.of(message));
    }

    private Path besideOwn() {
        return Path.of(own(Sandbox.DEFAULT_LIMIT).directory() + "-demo");
    }
}
