package org.turnstile.app.packaging;

import aQute.bnd.header.Parameters;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** An OSGi bundle: its manifest, and its classes by internal name, with those of the jars that it embeds. */
record Bundle(Manifest manifest, Map<String, byte[]> classes) {
    static Bundle read(Path jar) throws IOException {
        Map<String, byte[]> entries = unzip(Files.readAllBytes(jar));
        Bundle bundle = new Bundle(
                new Manifest(new ByteArrayInputStream(entries.get("META-INF/MANIFEST.MF"))), new HashMap<>());
        bundle.addClasses(entries);
        for (String embedded : bundle.header("Bundle-ClassPath").keySet()) {
            if (embedded.endsWith(".jar")) {
                bundle.addClasses(unzip(entries.get(embedded)));
            }
        }
        return bundle;
    }

    Parameters header(String name) {
        return new Parameters(manifest.getMainAttributes().getValue(name));
    }

    private void addClasses(Map<String, byte[]> entries) {
        entries.forEach((path, bytes) -> {
            if (path.endsWith(".class") && !path.endsWith("-info.class") && !path.startsWith("META-INF/")) {
                classes.put(path.substring(0, path.length() - ".class".length()), bytes);
            }
        });
    }

    private static Map<String, byte[]> unzip(byte[] archive) throws IOException {
        Map<String, byte[]> entries = new HashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                entries.put(entry.getName(), zip.readAllBytes());
            }
        }
        return entries;
    }
}
