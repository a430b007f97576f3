package org.turnstile.sandbox.openflow;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes connections from a Unix socket on to the OpenFlow port. The switches live in a network namespace of their own,
 * which has no way to this machine's loopback, and ONOS speaks only TCP.
 */
final class ControlRelay implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ControlRelay.class);
    private static final int BUFFER_BYTES = 1 << 16;

    private final ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    private final InetSocketAddress controller;

    ControlRelay(Path socket, int port) throws IOException {
        controller = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
        Files.deleteIfExists(socket);
        // A socket's path has room for about a hundred characters.
        server.bind(UnixDomainSocketAddress.of(Path.of("").toAbsolutePath().relativize(socket)));
        new Thread(this::serve, "sandbox-relay").start();
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    private void serve() {
        while (server.isOpen()) {
            try {
                relay(server.accept());
            } catch (IOException e) {
                LOG.debug("A switch could not connect, and will try again", e);
            }
        }
    }

    private void relay(SocketChannel fromSwitch) throws IOException {
        try {
            SocketChannel toController = SocketChannel.open(controller);
            toController.setOption(StandardSocketOptions.TCP_NODELAY, true);
            new Thread(() -> copy(fromSwitch, toController), "sandbox-relay-up").start();
            new Thread(() -> copy(toController, fromSwitch), "sandbox-relay-down").start();
        } catch (IOException e) {
            fromSwitch.close();
            throw e;
        }
    }

    private static void copy(SocketChannel from, SocketChannel to) {
        try (from;
                to) {
            ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
            while (from.read(buffer.clear()) >= 0) {
                buffer.flip();
                while (buffer.hasRemaining()) {
                    to.write(buffer);
                }
            }
        } catch (IOException e) {
            LOG.debug("A switch's connection ended", e);
        }
    }
}
