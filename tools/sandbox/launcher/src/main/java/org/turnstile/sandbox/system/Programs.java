package org.turnstile.sandbox.system;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds and runs the machine's programs. */
public final class Programs {
    private Programs() {}

    /** The Java that runs this code. */
    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    /** Looks on the path, and where system tools lie. */
    public static Optional<Path> find(String name) {
        String path = System.getenv().getOrDefault("PATH", "");
        return Stream.concat(Arrays.stream(path.split(File.pathSeparator)), Stream.of("/usr/sbin", "/sbin"))
                .map(directory -> Path.of(directory, name))
                .filter(Files::isExecutable)
                .findFirst();
    }

    public static String path(String name) {
        return find(name)
                .orElseThrow(() -> new SandboxException(name + " is not installed"))
                .toString();
    }

    /** The words that give a command a real-time priority, or none where that is not allowed. */
    public static List<String> realTime(int priority) {
        try {
            List<String> words = List.of(path("chrt"), "--rr", Integer.toString(priority));
            run(Stream.concat(words.stream(), Stream.of("true")).toList(), "");
            return words;
        } catch (SandboxException refused) {
            return List.of();
        }
    }

    /** Runs a program to its end and returns what it printed. An exit code other than zero is an error. */
    public static String run(List<String> command, String input) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            try (var stdin = process.getOutputStream()) {
                stdin.write(input.getBytes(StandardCharsets.UTF_8));
            }
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new SandboxException(
                        command.stream()
                                        .filter(word -> word.startsWith("/"))
                                        .findFirst()
                                        .orElse(command.get(0)) + " failed: " + output.strip());
            }
            return output;
        } catch (IOException e) {
            throw new SandboxException("cannot run " + command.get(0), e);
        }
    }
}
