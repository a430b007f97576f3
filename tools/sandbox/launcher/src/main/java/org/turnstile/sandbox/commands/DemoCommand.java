package org.turnstile.sandbox.commands;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.turnstile.sandbox.demo.Demo;
import org.turnstile.sandbox.launcher.Checkout;
import org.turnstile.sandbox.launcher.Ports;
import org.turnstile.sandbox.launcher.Sandbox;
import org.turnstile.sandbox.launcher.Settings;
import org.turnstile.sandbox.launcher.StartRequest;
import org.turnstile.sandbox.system.Cleanup;
import org.turnstile.sandbox.system.Disk;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        sortOptions = false,
        description = {
            "Boot ONOS with the app, have flows admitted and refused, print why, and stop it.",
            "A sandbox that you have started, and its state, are left alone."
        })
final class DemoCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(names = "--keep", description = "Leave it running, for ./turnstile sandbox cli, status and stop.")
    boolean keep;

    @Mixin
    StateOption state = new StateOption();

    @Mixin
    PortOptions ports = new PortOptions();

    @Override
    public Integer call() throws IOException {
        Path directory = keep ? state.forKeptDemo() : Files.createTempDirectory("turnstile-demo");
        Sandbox sandbox = new Sandbox(directory, Sandbox.DEFAULT_LIMIT, StateOption::progress);
        PrintWriter out = spec.commandLine().getOut();
        try (Cleanup cleanup = new Cleanup(sandbox::kill)) {
            sandbox.kill();
            Ports chosen = ports.ports().areFree() ? ports.ports() : Ports.free();
            sandbox.start(StartRequest.fresh(
                    new Settings(chosen, 1, false), Checkout.current().defaultTopology()));
            new Demo(sandbox, out).run();
            out.println();
            if (keep) {
                cleanup.cancel();
                StatusCommand.describe(sandbox).forEach(out::println);
                out.println("Stop it with: ./turnstile sandbox stop" + state.optionFor(sandbox));
                return 0;
            }
        }
        // After a failure the directory stays, for its log.
        Disk.delete(directory);
        out.println("ONOS is stopped. With --keep it stays up, with its web page and command line.");
        return 0;
    }
}
