package org.turnstile.sandbox.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.sandbox.system.Disk;
import org.turnstile.sandbox.system.Patience;
import org.turnstile.sandbox.system.SandboxException;

/** Waits for something on a node, and gives up early if the node dies or logs that it never will happen. */
final class Watch {
    private static final List<String> FATAL =
            List.of("Error installing boot features", "Unable to perform operation on application");
    private static final int LONGEST_QUOTE = 600;

    private final OnosNode node;
    private final Duration limit;
    private long logRead;

    /** Ignores what the node has logged so far. */
    Watch(OnosNode node, Duration limit) {
        this.node = node;
        this.limit = limit;
        logRead = node.log().toFile().length();
    }

    OnosNode node() {
        return node;
    }

    /** The goal completes "waiting for". */
    void until(String goal, BooleanSupplier reached) {
        boolean inTime = Patience.until(limit, () -> {
            checkHealth();
            return reached.getAsBoolean();
        });
        if (!inTime) {
            throw failure("gave up after " + limit.toSeconds() + " s of waiting for " + goal);
        }
    }

    private void checkHealth() {
        if (!node.isRunning()) {
            throw failure(
                    "ONOS ended: " + quote(Disk.readIfPresent(node.console()).orElse("")));
        }
        String news = newLogText();
        for (String sign : FATAL) {
            if (news.contains(sign)) {
                throw failure(quote(news.substring(news.indexOf(sign)).split("\n\\s+at ", 2)[0]));
            }
        }
    }

    private String newLogText() {
        if (node.log().toFile().length() <= logRead) {
            return "";
        }
        try (InputStream log = Files.newInputStream(node.log())) {
            log.skipNBytes(logRead);
            byte[] news = log.readAllBytes();
            logRead += news.length;
            return new String(news, UTF_8);
        } catch (IOException rolledOver) {
            return "";
        }
    }

    private SandboxException failure(String what) {
        return new SandboxException(node.id() + ": " + what + " (see " + node.log() + ")");
    }

    private static String quote(String text) {
        String line = text.strip().replaceAll("\\s+", " ");
        return SafeText.of(line.substring(0, Math.min(line.length(), LONGEST_QUOTE)));
    }
}
