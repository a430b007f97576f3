package org.turnstile.sandbox.system;

/** Runs a task when it is closed or the program is interrupted, unless it was cancelled before. */
public final class Cleanup implements AutoCloseable {
    private final Runnable task;
    private boolean cancelled;

    public Cleanup(Runnable task) {
        this.task = task;
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    public synchronized void cancel() {
        cancelled = true;
    }

    @Override
    public synchronized void close() {
        if (!cancelled) {
            cancelled = true;
            task.run();
        }
    }
}
