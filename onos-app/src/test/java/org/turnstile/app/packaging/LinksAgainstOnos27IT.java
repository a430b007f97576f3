package org.turnstile.app.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** The bundle is compiled against ONOS 2.5.1. This holds it, embedded code included, against the jars of 2.7.0. */
class LinksAgainstOnos27IT {
    private static final String COMMAND = "org/onosproject/cli/AbstractShellCommand";

    /** Arbitrary precision for one of JGraphT's algorithms, and the planner's CSV reader. */
    private static final String LEFT_OUT = "(org/apfloat|de/siegmar/fastcsv)/.*";

    private final List<Bundle> onos = new ArrayList<>();
    private Bundle app;

    @BeforeEach
    void readJars() throws IOException {
        app = Bundle.read(Path.of(System.getProperty("turnstile.bundle")));
        try (Stream<Path> jars = Files.list(Path.of(System.getProperty("turnstile.platform")))) {
            for (Path jar : jars.toList()) {
                onos.add(Bundle.read(jar));
            }
        }
    }

    @Test
    void everyImportClassMethodAndFieldResolves() {
        assertThat(app.classes()).containsKeys("org/turnstile/core/contract/Decision", "org/jgrapht/Graph");
        assertThat(Linker.faults(app, onos, LEFT_OUT)).isEmpty();
    }

    @Test
    void exportsOnlyTheServiceAndTheContract() {
        assertThat(app.header("Export-Package").keySet())
                .containsExactlyInAnyOrder("org.turnstile.app.api", "org.turnstile.core.contract");
    }

    @Test
    void findsEveryKindOfFaultThatIsPutIn() {
        app.manifest().getMainAttributes().putValue("Import-Package", "org.onlab.rest;version=\"[2.5,2.6)\",org.gone");
        app.classes().keySet().removeIf(name -> name.matches("org/pcollections/.*|org/jheaps/AddressableHeap"));
        onos.forEach(jar -> jar.classes().remove("org/onlab/rest/AuthorizationFilter"));
        rewriteCommand(writer -> new ClassVisitor(Opcodes.ASM9, writer) {
            @Override
            public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
                return super.visitMethod(
                        access, name.replaceAll("print|doExecute", "renamed"), type, signature, thrown);
            }
        });

        assertThat(Linker.faults(app, onos, "org/pcollections/.*"))
                .contains("org.onlab.rest 2.7.0 is outside [2.5,2.6)", "nothing exports org.gone")
                .anyMatch(fault -> fault.endsWith("org/slf4j/Logger, which is not imported"))
                .anyMatch(fault -> fault.endsWith("uses the missing class org/onlab/rest/AuthorizationFilter"))
                .anyMatch(fault -> fault.matches(".* uses the missing member .*\\.print .*"))
                .anyMatch(fault -> fault.contains("does not implement " + COMMAND + ".renamed"))
                .as("in embedded code")
                .anyMatch(fault -> fault.matches("org/jgrapht/.* uses the missing class org/jheaps/AddressableHeap"))
                .as("in a library that is left out, though the app reaches it")
                .anyMatch(fault -> fault.contains("uses the missing class org/pcollections/"));
    }

    private void rewriteCommand(UnaryOperator<ClassVisitor> change) {
        onos.forEach(jar -> jar.classes().computeIfPresent(COMMAND, (name, bytes) -> {
            ClassWriter writer = new ClassWriter(0);
            new ClassReader(bytes).accept(change.apply(writer), 0);
            return writer.toByteArray();
        }));
    }
}
