package org.turnstile.sandbox.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.turnstile.sandbox.launcher.Checkout;

/** Runs the {@code turnstile} script as a user does, from a directory outside the checkout. */
public record Launcher(Path script, Path directory, Map<String, String> environment) {
    /** How a command ended, and what it printed. */
    public record Result(int exitCode, String out, String err) {}

    /** The checkout's script, on what Maven has just built. */
    public static Launcher in(Path directory) {
        return new Launcher(
                Checkout.current().root().resolve("turnstile"), directory, Map.of("TURNSTILE_NO_BUILD", "1"));
    }

    public Launcher with(String variable, Object value) {
        Map<String, String> changed = new HashMap<>(environment);
        changed.put(variable, value.toString());
        return new Launcher(script, directory, changed);
    }

    /** Reads both streams to their end, so it does not return while a child process still holds one. */
    public Result run(String... arguments) {
        List<String> command = new ArrayList<>(List.of(script.toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("TURNSTILE_"));
        builder.environment().putAll(environment);
        try {
            Process process = builder.start();
            CompletableFuture<String> out = read(process.getInputStream());
            CompletableFuture<String> err = read(process.getErrorStream());
            String printed = out.join();
            return new Result(process.onExit().join().exitValue(), printed, err.join());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static CompletableFuture<String> read(InputStream stream) {
        return CompletableFuture.supplyAsync(
                        () -> {
                            try (stream) {
                                return new String(stream.readAllBytes(), UTF_8);
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        },
                        task -> new Thread(task).start())
                .orTimeout(10, TimeUnit.MINUTES);
    }
}
