package org.turnstile.adapter.text;

import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Input that cannot be used. The message is one line, safe to print: {@code file: place: problem}. */
public final class BadInputException extends IllegalArgumentException {
    private final String file;
    private final String place;
    private final String problem;
    private final boolean tooLarge;

    /** The place is a field such as {@code traffic.rate}, a line, or empty for the input as a whole. */
    public BadInputException(String place, String problem) {
        this("", place, problem, false);
    }

    private BadInputException(String file, String place, String problem, boolean tooLarge) {
        super(SafeText.of(
                Stream.of(file, place, problem).filter(part -> !part.isEmpty()).collect(Collectors.joining(": "))));
        this.file = file;
        this.place = place;
        this.problem = problem;
        this.tooLarge = tooLarge;
    }

    /** For input over a limit on its size, which HTTP answers with 413 rather than 400. */
    public static BadInputException tooLarge(String place, String problem) {
        return new BadInputException("", place, problem, true);
    }

    /** Runs a reader, and names the file in its error unless that names one already. */
    public static <T> T naming(Path file, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (BadInputException e) {
            throw e.file.isEmpty() ? new BadInputException(file.toString(), e.place, e.problem, e.tooLarge) : e;
        }
    }

    public String place() {
        return place;
    }

    public String problem() {
        return problem;
    }

    public boolean isTooLarge() {
        return tooLarge;
    }
}
