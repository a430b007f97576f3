package org.turnstile.sandbox.launcher;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.turnstile.sandbox.system.Patience;
import org.turnstile.sandbox.system.SandboxException;

/** The first node's TCP ports. Each further node takes the next of each; a cluster's one storage node has its own. */
public record Ports(int rest, int ssh, int cluster, int openFlow, int storage) {
    public static final Ports STANDARD = new Ports(8181, 8101, 9876, 6653, 5679);

    public Ports shifted(int by) {
        return new Ports(rest + by, ssh + by, cluster + by, openFlow + by, storage + by);
    }

    /** Ports that are free now for the largest cluster, below those that the system hands to outgoing connections. */
    public static Ports free() {
        int step = Settings.MAX_NODES;
        while (true) {
            int first = ThreadLocalRandom.current().nextInt(15_000, 32_000);
            if (IntStream.range(first, first + 5 * step).allMatch(Ports::isFree)) {
                return new Ports(first, first + step, first + 2 * step, first + 3 * step, first + 4 * step);
            }
        }
    }

    /** Whether one node with simulated switches could take these. */
    public boolean areFree() {
        return isFree(rest) && isFree(ssh) && isFree(cluster);
    }

    List<Integer> asList() {
        return List.of(rest, ssh, cluster, openFlow, storage);
    }

    static void requireFree(int port, String use, String option) {
        // A process that was just killed holds its ports for a moment.
        if (!Patience.until(Duration.ofSeconds(1), () -> isFree(port))) {
            throw new SandboxException("port " + port + " (" + use + ") is in use: free it, or choose another with "
                    + option + " or --port-offset");
        }
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            return true;
        } catch (IOException | IllegalArgumentException unusable) {
            return false;
        }
    }
}
