package org.turnstile.adapter.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextInputTest {
    private static final String TEXT = "{\"id\": \"Z\u00fcrich\",\n\"deadline\": \"250\u00b5s\"}";
    private static final Charset WESTERN = Charset.forName("windows-1252");

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void followsTheByteOrderMarkRatherThanTheCodePage(String charset) {
        assertThat(TextInput.decode(("\ufeff" + TEXT).getBytes(Charset.forName(charset)), WESTERN))
                .isEqualTo(TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsUnicodeWithoutAMark(String charset) {
        assertThat(TextInput.decode(TEXT.getBytes(Charset.forName(charset)), null))
                .isEqualTo(TEXT);
    }

    @Test
    void guessesNoCodePage() {
        assertThatThrownBy(() -> TextInput.decode(("\n" + TEXT).getBytes(WESTERN), null))
                .hasMessageContainingAll("line 2", "0xFC", "code page");
        assertThat(TextInput.decode(TEXT.getBytes(WESTERN), WESTERN)).isEqualTo(TEXT);
        assertThat(TextInput.decode("250\u00b5s".getBytes(WESTERN), null)).isEqualTo("250\u00b5s");
        String declared = "<?xml version='1.0' encoding='windows-1252'?><a>\u00fc</a>";
        assertThat(TextInput.decode(declared.getBytes(WESTERN), null)).isEqualTo(declared);
    }

    @Test
    void decodesOrRefusesAnyBytes() {
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 2000; round++) {
            byte[] bytes = ("\ufeff".repeat(round % 2) + TEXT)
                    .getBytes(round % 3 == 0 ? StandardCharsets.UTF_8 : StandardCharsets.UTF_16LE);
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                assertThat(TextInput.decode(Arrays.copyOf(bytes, random.nextInt(bytes.length)), null))
                        .doesNotContain("\0", "\ufffd");
            } catch (BadInputException e) {
                refused++;
            }
        }
        assertThat(refused).isStrictlyBetween(0, 2000);
    }

    @Test
    void stopsReadingABodyAtTheLimit() throws IOException {
        byte[] body = " ".repeat(Limits.BODY_BYTES + 1).getBytes(StandardCharsets.UTF_8);
        assertThat(TextInput.readBody(new ByteArrayInputStream(body, 0, Limits.BODY_BYTES)))
                .hasSize(Limits.BODY_BYTES);
        assertThatThrownBy(() -> TextInput.readBody(new ByteArrayInputStream(body)))
                .isInstanceOfSatisfying(
                        BadInputException.class, e -> assertThat(e.isTooLarge()).isTrue());
    }

    @Test
    void joinsAccentsToTheirLetters(@TempDir Path folder) throws IOException {
        assertThat(TextInput.read(Files.writeString(folder.resolve("file"), "Zu\u0308rich")))
                .isEqualTo("Z\u00fcrich");
    }

    @Test
    void namesAFileThatCannotBeRead(@TempDir Path folder) {
        assertThatThrownBy(() -> TextInput.read(folder.resolve("gone"))).hasMessageEndingWith("gone: no such file");
        assertThatThrownBy(() -> TextInput.read(folder)).hasMessageContaining("directory");
    }
}
