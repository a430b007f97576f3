package org.turnstile.app.threads;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends a chain of futures without losing its failure. */
public final class Futures {
    private static final Logger LOG = LoggerFactory.getLogger(Futures.class);

    private Futures() {}

    /** Calls one of the two when the future completes. The error comes without the wrapper that chaining adds. */
    public static <T> void when(CompletableFuture<T> future, Consumer<T> done, Consumer<Throwable> failed) {
        future.thenAccept(done).exceptionally(error -> {
            failed.accept(cause(error));
            return null;
        });
    }

    /** For a future whose result nobody waits for. */
    public static void watch(CompletableFuture<?> future) {
        when(future, result -> {}, error -> LOG.warn("A step failed", error));
    }

    public static Throwable cause(Throwable error) {
        Throwable cause = error.getCause();
        return error instanceof CompletionException && cause != null ? cause : error;
    }
}
