package org.turnstile.sandbox.commands;

import org.turnstile.sandbox.launcher.Sandbox;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "stop", description = "Stop the sandbox. Its state stays for the next start.")
final class StopCommand implements Runnable {
    @Mixin
    StateOption state = new StateOption();

    @Override
    public void run() {
        Sandbox sandbox = state.inUse();
        boolean ran = !sandbox.runningNodes().isEmpty();
        sandbox.stop();
        System.out.println(ran ? "The sandbox is stopped." : "The sandbox was not running.");
    }
}
