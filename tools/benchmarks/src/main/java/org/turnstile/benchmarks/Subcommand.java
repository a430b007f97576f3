package org.turnstile.benchmarks;

import java.util.concurrent.Callable;

/**
 * A public picocli command that {@link Main} finds through {@code @AutoService(Subcommand.class)}. It returns its exit
 * code, and throws picocli's {@code ParameterException} for bad input.
 */
public interface Subcommand extends Callable<Integer> {}
