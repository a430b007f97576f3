package org.turnstile.app.packaging;

import aQute.bnd.header.Parameters;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.osgi.framework.Version;
import org.osgi.framework.VersionRange;

/** Does ahead of time what OSGi's resolver and the JVM's linker do to a bundle, the latter only as each line runs. */
final class Linker {
    private final Bundle bundle;
    private final Parameters imports;
    private final Map<String, byte[]> platformClasses = new HashMap<>();
    private final Map<String, Version> exports = new HashMap<>();
    private final Map<String, Optional<ClassFile>> parsed = new HashMap<>();
    private final SortedSet<String> faults = new TreeSet<>();

    private Linker(Bundle bundle, List<Bundle> platform) {
        this.bundle = bundle;
        this.imports = bundle.header("Import-Package");
        ModuleLayer.boot().modules().stream()
                .flatMap(module -> module.getPackages().stream().filter(module::isExported))
                .forEach(name -> exports.put(name, Version.emptyVersion));
        for (Bundle provider : platform) {
            platformClasses.putAll(provider.classes());
            provider.header("Export-Package")
                    .forEach((name, attributes) -> exports.put(name, Version.parseVersion(attributes.getVersion())));
        }
    }

    /**
     * Everything that would fail if the bundle ran on the platform, one sentence each. Classes whose names match {@code
     * leftOut} may be missing, but only for code that the app cannot reach.
     */
    static SortedSet<String> faults(Bundle bundle, List<Bundle> platform, String leftOut) {
        Linker linker = new Linker(bundle, platform);
        linker.resolveImports();
        Set<String> reachable = linker.reachableFromApp();
        for (String name : bundle.classes().keySet()) {
            linker.link(linker.find(name).orElseThrow(), used -> !reachable.contains(name) && used.matches(leftOut));
        }
        return linker.faults;
    }

    private Set<String> reachableFromApp() {
        Set<String> reached = new HashSet<>();
        Deque<String> open = new ArrayDeque<>(bundle.classes().keySet());
        open.removeIf(name -> !name.startsWith("org/turnstile/app/"));
        while (!open.isEmpty()) {
            String name = open.pop();
            if (bundle.classes().containsKey(name) && reached.add(name)) {
                open.addAll(find(name).orElseThrow().usedClasses);
            }
        }
        return reached;
    }

    private void resolveImports() {
        imports.forEach((name, attributes) -> {
            Version offered = exports.get(name);
            String range = attributes.getVersion();
            if (offered == null) {
                faults.add("nothing exports " + name);
            } else if (range != null && !new VersionRange(range).includes(offered)) {
                faults.add(name + " " + offered + " is outside " + range);
            }
        });
    }

    private void link(ClassFile user, Predicate<String> mayBeMissing) {
        if (user.version > Opcodes.V11) {
            faults.add(user.name + " needs a Java above 11");
        }
        for (String used : user.usedClasses) {
            if (find(used).isEmpty()) {
                if (!mayBeMissing.test(used)) {
                    faults.add(user.name + " uses the missing class " + used);
                }
            } else if (!isVisible(used)) {
                faults.add(user.name + " uses " + used + ", which is not imported");
            }
        }
        for (ClassFile.Use use : user.usedMembers) {
            if (find(use.owner()).isPresent() && !resolves(use)) {
                faults.add(user.name + " uses the missing member " + use.owner() + "." + use.member());
            }
        }
        if (!Modifier.isAbstract(user.access)) {
            requireImplementations(user);
        }
    }

    private boolean isVisible(String name) {
        String itsPackage = name.substring(0, Math.max(0, name.lastIndexOf('/')));
        return name.startsWith("java/")
                || bundle.classes().containsKey(name)
                || imports.containsKey(itsPackage.replace('/', '.'));
    }

    private boolean resolves(ClassFile.Use use) {
        // The methods of handles take any descriptor.
        if (use.owner().matches("java/lang/invoke/(Method|Var)Handle")) {
            return true;
        }
        List<ClassFile> lineage = lineage(use.owner());
        for (ClassFile type : use.member().startsWith("<init>") ? lineage.subList(0, 1) : lineage) {
            Integer access = type.members.get(use.member());
            if (access != null) {
                boolean open = Modifier.isPublic(access) || Modifier.isProtected(access);
                return Modifier.isStatic(access) == use.isStatic()
                        && (open || bundle.classes().containsKey(type.name));
            }
        }
        return false;
    }

    /** Catches a method that the platform has added to an interface. */
    private void requireImplementations(ClassFile concrete) {
        List<ClassFile> lineage = lineage(concrete.name);
        for (ClassFile type : lineage) {
            type.members.forEach((member, access) -> {
                if (Modifier.isAbstract(access)
                        && platformClasses.containsKey(type.name)
                        && lineage.stream()
                                .map(other -> other.members.getOrDefault(member, Modifier.ABSTRACT))
                                .allMatch(Modifier::isAbstract)) {
                    faults.add(concrete.name + " does not implement " + type.name + "." + member);
                }
            });
        }
    }

    private List<ClassFile> lineage(String name) {
        List<ClassFile> lineage = new ArrayList<>();
        find(name).ifPresent(type -> {
            lineage.add(type);
            type.supertypes.forEach(parent -> lineage.addAll(lineage(parent)));
        });
        return lineage;
    }

    private Optional<ClassFile> find(String name) {
        return parsed.computeIfAbsent(
                name,
                key -> Optional.ofNullable(bundle.classes().getOrDefault(key, platformClasses.get(key)))
                        .or(() -> fromJdk(key))
                        .map(ClassFile::new));
    }

    private static Optional<byte[]> fromJdk(String name) {
        try (InputStream in = ClassLoader.getPlatformClassLoader().getResourceAsStream(name + ".class")) {
            return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
