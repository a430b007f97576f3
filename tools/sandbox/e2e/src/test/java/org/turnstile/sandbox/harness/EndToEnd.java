package org.turnstile.sandbox.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives a test class a {@link TestBed}, as a parameter of its constructor or methods. Classes that take the defaults
 * share one sandbox, which boots once. With {@code -Dturnstile.sandbox=DIR} they use the one that runs there instead,
 * wiping its flows and config, and leave it up.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@ExtendWith(TestBedExtension.class)
public @interface EndToEnd {
    /** More than one boots a cluster for this class alone. */
    int nodes() default 1;

    /** Whether {@link TestBed#reset()} runs before each test, or only before the first. */
    boolean resetEach() default true;
}
