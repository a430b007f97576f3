package org.turnstile.adapter.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The one place where bytes become text. A byte-order mark decides; then the zero bytes of UTF-16; then UTF-8. A code
 * page cannot be told from its bytes, so it is used only if the user or an XML declaration names it.
 */
public final class TextInput {
    private static final String MARK = "\ufeff";
    private static final List<Charset> MARKED = List.of(
            StandardCharsets.UTF_8,
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE);
    private static final Pattern XML_DECLARATION =
            Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)[\"']");
    private static final int HEAD_BYTES = 200;
    private static final byte MICRO_SIGN = (byte) 0xb5;
    private static final byte NO_BREAK_SPACE = (byte) 0xa0;

    private TextInput() {}

    public static String read(Path file) {
        return read(file, null);
    }

    /** Reads a file, in the given code page if it is not Unicode. Errors name the file. */
    public static String read(Path file, @Nullable Charset codePage) {
        return BadInputException.naming(file, () -> {
            if (Files.isDirectory(file)) {
                throw new BadInputException("", "is a directory, not a file");
            }
            try (InputStream in = Files.newInputStream(file)) {
                // Some systems save an accent as a mark of its own, and names must match between files.
                return Normalizer.normalize(decode(bytes(in, Limits.FILE_BYTES), codePage), Normalizer.Form.NFC);
            } catch (NoSuchFileException e) {
                throw new BadInputException("", "no such file");
            } catch (AccessDeniedException e) {
                throw new BadInputException("", "permission denied");
            } catch (IOException e) {
                throw new BadInputException("", "cannot be read: " + e.getMessage());
            }
        });
    }

    /** Reads a request body of at most {@link Limits#BODY_BYTES}. */
    public static String readBody(InputStream body) throws IOException {
        return decode(bytes(body, Limits.BODY_BYTES), null);
    }

    private static byte[] bytes(InputStream in, int limit) throws IOException {
        byte[] bytes = in.readNBytes(limit + 1);
        if (bytes.length > limit) {
            throw BadInputException.tooLarge("", "the input is over the limit of " + (limit >> 20) + " MiB");
        }
        return bytes;
    }

    static String decode(byte[] bytes, @Nullable Charset codePage) {
        if (startsWith(bytes, new byte[] {'P', 'K', 3, 4})) {
            throw new BadInputException("", "is a workbook or a zip archive, not text; save a sheet as CSV");
        }
        Charset charset = unicodeForm(bytes)
                .or(() -> Optional.ofNullable(codePage))
                .or(() -> declared(bytes))
                .orElse(sameInAllCodePages(bytes) ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        ByteBuffer rest = ByteBuffer.wrap(bytes);
        boolean failed = charset.newDecoder().decode(rest, text, true).isError();
        String decoded = text.flip().toString();
        if (failed) {
            throw new BadInputException(
                    "line " + (decoded.chars().filter(c -> c == '\n').count() + 1),
                    String.format(
                            Locale.ROOT,
                            "byte 0x%02X is not %s, so the encoding may be a Windows code page; save it as UTF-8",
                            bytes[rest.position()],
                            charset));
        }
        if (decoded.indexOf(0) >= 0) {
            throw new BadInputException("", "is not text: it contains zero bytes");
        }
        return decoded.replaceFirst("^" + MARK + "+", "");
    }

    private static Optional<Charset> unicodeForm(byte[] bytes) {
        for (Charset charset : MARKED) {
            if (startsWith(bytes, MARK.getBytes(charset))) {
                return Optional.of(charset);
            }
        }
        int[] zeros = new int[2];
        for (int i = 0; i < Math.min(bytes.length, HEAD_BYTES); i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (4 * Math.abs(zeros[0] - zeros[1]) > Math.min(bytes.length, HEAD_BYTES)) {
            return Optional.of(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        boolean valid =
                Arrays.equals(bytes, new String(bytes, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8));
        return valid ? Optional.of(StandardCharsets.UTF_8) : Optional.empty();
    }

    private static Optional<Charset> declared(byte[] bytes) {
        Matcher declaration = XML_DECLARATION.matcher(
                new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), StandardCharsets.ISO_8859_1));
        return declaration.lookingAt() && Charset.isSupported(declaration.group(1))
                ? Optional.of(Charset.forName(declaration.group(1)))
                : Optional.empty();
    }

    /** Windows-1250 to 1258 agree on these two, and they are all that a quantity needs. */
    private static boolean sameInAllCodePages(byte[] bytes) {
        for (byte b : bytes) {
            if (b < 0 && b != MICRO_SIGN && b != NO_BREAK_SPACE) {
                return false;
            }
        }
        return true;
    }

    private static boolean startsWith(byte[] bytes, byte[] prefix) {
        return bytes.length >= prefix.length && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length);
    }
}
