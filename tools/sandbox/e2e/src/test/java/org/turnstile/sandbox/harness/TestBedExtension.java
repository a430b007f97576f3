package org.turnstile.sandbox.harness;

import java.nio.file.Path;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.turnstile.sandbox.launcher.Checkout;
import org.turnstile.sandbox.launcher.Ports;
import org.turnstile.sandbox.launcher.Settings;

/** Carries out {@link EndToEnd}. JUnit closes a test bed with the store that holds it. */
final class TestBedExtension implements BeforeAllCallback, BeforeEachCallback, ParameterResolver {
    private static final Namespace NAMESPACE = Namespace.create(TestBedExtension.class);

    @Override
    public void beforeAll(ExtensionContext context) {
        TestBed bed = bedOf(context);
        if (!optionsOf(context).resetEach()) {
            bed.reset();
        }
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        if (optionsOf(context).resetEach()) {
            bedOf(context).reset();
        }
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == TestBed.class;
    }

    @Override
    public TestBed resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return bedOf(context);
    }

    private static TestBed bedOf(ExtensionContext context) {
        int nodes = optionsOf(context).nodes();
        ExtensionContext owner = nodes == 1 ? context.getRoot() : context;
        return owner.getStore(NAMESPACE).getOrComputeIfAbsent(nodes, TestBedExtension::open, TestBed.class);
    }

    private static TestBed open(int nodes) {
        String borrowed = System.getProperty(nodes == 1 ? "turnstile.sandbox" : "turnstile.cluster", "");
        Checkout checkout = Checkout.current();
        if (!borrowed.isEmpty()) {
            Path state = checkout.root().resolve(borrowed);
            return TestBed.borrow(state);
        }
        return TestBed.boot(
                nodes == 1 ? "shared" : "cluster",
                new Settings(Ports.free(), nodes, false),
                checkout.defaultTopology());
    }

    private static EndToEnd optionsOf(ExtensionContext context) {
        Class<?> type = context.getRequiredTestClass();
        while (!type.isAnnotationPresent(EndToEnd.class)) {
            type = type.getEnclosingClass();
        }
        return type.getAnnotation(EndToEnd.class);
    }
}
