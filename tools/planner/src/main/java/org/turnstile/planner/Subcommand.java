package org.turnstile.planner;

import java.util.concurrent.Callable;

/**
 * A command of the planner: a public picocli {@code @Command} class, registered with
 * {@code @AutoService(Subcommand.class)}. It prints through its {@code @Spec}'s command line, returns 0, and throws
 * {@link org.turnstile.adapter.text.BadInputException} for input that it cannot use.
 */
public interface Subcommand extends Callable<Integer> {}
