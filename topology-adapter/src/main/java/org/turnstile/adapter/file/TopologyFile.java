package org.turnstile.adapter.file;

import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.TextInput;

/** Reads a topology in any of the formats, told apart by content. */
public final class TopologyFile {
    private TopologyFile() {}

    public static TopologyDescription read(Path file) {
        return read(file, null);
    }

    /** Reads a file, in the given code page if it is not Unicode. Errors name the file. */
    public static TopologyDescription read(Path file, @Nullable Charset codePage) {
        return BadInputException.naming(file, () -> parse(TextInput.read(file, codePage)));
    }

    public static TopologyDescription parse(String text) {
        return TurnstileFormat.read(Json.parse(text));
    }
}
