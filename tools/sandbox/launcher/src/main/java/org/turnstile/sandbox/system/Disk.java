package org.turnstile.sandbox.system;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** File operations whose failure is a {@link SandboxException}. */
public final class Disk {
    private Disk() {}

    public static Optional<String> readIfPresent(Path file) {
        return Files.exists(file) ? Optional.of(new String(bytes(file), StandardCharsets.UTF_8)) : Optional.empty();
    }

    public static byte[] bytes(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new SandboxException("cannot read " + file, e);
        }
    }

    public static void write(Path file, String text) {
        makeDirectory(file.toAbsolutePath().resolveSibling(""));
        try {
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new SandboxException("cannot write " + file, e);
        }
    }

    public static Path makeDirectory(Path directory) {
        try {
            return Files.createDirectories(directory);
        } catch (IOException e) {
            throw new SandboxException("cannot create " + directory, e);
        }
    }

    public static List<Path> list(Path directory) {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.sorted().toList();
        } catch (IOException e) {
            throw new SandboxException("cannot list " + directory, e);
        }
    }

    /** Every file below the directory. */
    public static List<Path> files(Path directory) {
        try (Stream<Path> entries = Files.walk(directory)) {
            return entries.filter(Files::isRegularFile).sorted().toList();
        } catch (IOException e) {
            throw new SandboxException("cannot list " + directory, e);
        }
    }

    /** Copies over what is there, and leaves other files in place. */
    public static void copyTree(Path from, Path to) {
        for (Path file : files(from)) {
            Path copy = to.resolve(from.relativize(file));
            makeDirectory(copy.resolveSibling(""));
            try {
                Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
            } catch (IOException e) {
                throw new SandboxException("cannot write " + copy, e);
            }
        }
    }

    /** Deletes a file, or a directory with all that is in it. It follows no link. */
    public static void delete(Path path) {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            list(path).forEach(Disk::delete);
        }
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw new SandboxException("cannot delete " + path, e);
        }
    }

    /** Changes when the content of a file does. */
    public static String fingerprint(List<Path> files) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            files.forEach(file -> digest.update(bytes(file)));
            return new BigInteger(1, digest.digest()).toString(16);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
