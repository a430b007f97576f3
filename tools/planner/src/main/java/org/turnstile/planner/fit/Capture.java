package org.turnstile.planner.fit;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.core.trace.Trace;

/** A capture file as it is read. Only the record headers matter: a packet's time, and its length on the wire. */
final class Capture {
    private static final int GZIP_MAGIC = 0x1f8b;
    private static final int ETHERNET = 1;
    private static final int NANO_DIGITS = 9;

    private final InputStream in;
    private final Consumer<String> notes;
    private final Trace.Builder packets = new Trace.Builder();
    private long count;

    private Capture(InputStream in, Consumer<String> notes) {
        this.in = in;
        this.notes = notes;
    }

    /** The packets of a pcap or pcapng file, which may be gzipped. Empty for anything else. */
    static Optional<Trace.Builder> read(Path file, Consumer<String> notes) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            return Optional.empty();
        }
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
                InputStream in = peek(raw) >>> Short.SIZE == GZIP_MAGIC
                        ? new BufferedInputStream(new GZIPInputStream(raw))
                        : raw) {
            return new Capture(in, notes).records();
        } catch (IOException e) {
            throw new BadInputException("", "cannot be read: " + e.getMessage());
        }
    }

    private Optional<Trace.Builder> records() throws IOException {
        int magic = peek(in);
        try {
            if (Pcap.starts(magic)) {
                Pcap.read(this, magic);
            } else if (PcapNg.starts(magic)) {
                new PcapNg(this).read();
            } else {
                return Optional.empty();
            }
        } catch (EOFException e) {
            throw error("the capture is cut short");
        }
        return Optional.of(packets);
    }

    boolean hasMore() throws IOException {
        in.mark(1);
        boolean more = in.read() >= 0;
        in.reset();
        return more;
    }

    ByteBuffer next(int bytes, ByteOrder order) throws IOException {
        byte[] read = in.readNBytes(bytes);
        if (read.length < bytes) {
            throw new EOFException();
        }
        return ByteBuffer.wrap(read).order(order);
    }

    void noteLinkType(int type) {
        if (type != ETHERNET) {
            notes.accept("The link type is " + type + ", not Ethernet: a switch will count other sizes than these.");
        }
    }

    void add(BigDecimal seconds, long bytes) {
        try {
            addTo(packets, seconds, bytes * Byte.SIZE);
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
        count++;
    }

    BadInputException error(String problem) {
        return new BadInputException(count == 0 ? "before the first packet" : "after packet " + count, problem);
    }

    /** Adds a packet at the nearest nanosecond, or throws IllegalArgumentException with what is wrong with it. */
    static void addTo(Trace.Builder packets, BigDecimal seconds, long bits) {
        BigDecimal rounded = seconds.setScale(NANO_DIGITS, RoundingMode.HALF_UP);
        if (rounded.unscaledValue().bitLength() >= Long.SIZE) {
            throw new IllegalArgumentException("the time is over 290 years; is its unit right?");
        }
        if (rounded.compareTo(seconds) != 0) {
            packets.markRounded();
        }
        packets.add(rounded.unscaledValue().longValue(), bits);
    }

    private static int peek(InputStream in) throws IOException {
        in.mark(Integer.BYTES);
        byte[] head = in.readNBytes(Integer.BYTES);
        in.reset();
        return head.length == Integer.BYTES ? ByteBuffer.wrap(head).getInt() : 0;
    }
}
