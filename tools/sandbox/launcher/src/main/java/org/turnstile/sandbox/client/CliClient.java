package org.turnstile.sandbox.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.jcraft.jsch.ChannelExec;
import com.jcraft.jsch.JSch;
import com.jcraft.jsch.JSchException;
import com.jcraft.jsch.Session;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.turnstile.sandbox.system.Patience;
import org.turnstile.sandbox.system.SandboxException;

/** One node's command line, over SSH. The connection is kept, so only the first command is slow. */
public final class CliClient implements AutoCloseable {
    private static final int CONNECT_MILLIS = 60_000;
    private static final Duration LONGEST_COMMAND = Duration.ofMinutes(5);

    private final int port;
    private @Nullable Session session;

    /** What a command printed, without colours, and how it ended. */
    public record Result(int exitCode, String out, String err) {
        /** The standard output of a command that has to succeed. */
        public String ok() {
            if (exitCode != 0) {
                throw new SandboxException("the command failed: " + (out + err).strip());
            }
            return out;
        }
    }

    public CliClient(int port) {
        this.port = port;
    }

    /** A command line in which Karaf's shell sees each word as it is. */
    public static String line(List<String> words) {
        return words.stream()
                .map(word -> word.matches("[\\w@+:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }

    public Result run(String commandLine) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exitCode = run(commandLine, out, err, LONGEST_COMMAND);
        return new Result(exitCode, text(out), text(err));
    }

    /** Passes on the output as it comes, and returns the exit code. */
    public int run(String commandLine, OutputStream out, OutputStream err, Duration limit) {
        try {
            ChannelExec channel = (ChannelExec) connected().openChannel("exec");
            channel.setCommand(commandLine.getBytes(UTF_8));
            channel.setOutputStream(new Colourless(out), true);
            channel.setErrStream(new Colourless(err), true);
            channel.connect(CONNECT_MILLIS);
            boolean ended = Patience.until(limit, channel::isClosed);
            channel.disconnect();
            if (!ended || channel.getExitStatus() < 0) {
                throw new SandboxException("the command did not finish: " + commandLine);
            }
            return channel.getExitStatus();
        } catch (JSchException e) {
            throw new SandboxException("cannot reach ONOS's command line on port " + port, e);
        }
    }

    @Override
    public synchronized void close() {
        if (session != null) {
            session.disconnect();
        }
    }

    /** A connection of its own, which the caller closes. */
    public static Session connect(int port, String user, String password) throws JSchException {
        Session fresh = new JSch().getSession(user, "127.0.0.1", port);
        fresh.setPassword(password.getBytes(UTF_8));
        // The node is ours, on loopback, and makes a new key with each fresh state.
        fresh.setConfig("StrictHostKeyChecking", "no");
        // The only kind of key that Karaf 4.2 offers.
        fresh.setConfig("server_host_key", "ssh-rsa");
        fresh.setConfig("PreferredAuthentications", "password");
        fresh.setDaemonThread(true);
        fresh.connect(CONNECT_MILLIS);
        return fresh;
    }

    private synchronized Session connected() throws JSchException {
        if (session == null || !session.isConnected()) {
            session = connect(port, Login.USER, Login.PASSWORD);
        }
        return session;
    }

    private static String text(ByteArrayOutputStream printed) {
        return printed.toString(UTF_8).replace("\r\n", "\n");
    }
}
