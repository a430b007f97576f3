package org.turnstile.adapter.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.json.RequestCodec;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.core.contract.FlowRequest;

/** Damaged copies of the examples are read or refused in one printable line; nothing else may be thrown. */
class ParserFuzzTest {
    private static final int ROUNDS = Integer.getInteger("turnstile.fuzz", 600);
    private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"|[\\w.:/]+|\\W");
    private static final List<String> PIECES = List.of(
            "",
            "null",
            "true",
            "[]",
            "{}",
            "[{}]",
            "0",
            "-1",
            "1e999",
            "1e308",
            "1e-320",
            "99999999999999999999",
            "\"\"",
            "\"1e999B\"",
            "\"of:1/1\"",
            "\"of:1/4294967296\"",
            "\"s1\"",
            "\"\\u001b\"",
            "\u0000",
            "\u202e",
            "\"",
            ",",
            ";",
            "\n",
            "<",
            "&x;",
            "<data key='d1'>x</data>",
            "<default/>",
            "1,000",
            "(",
            "\ud800");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "topologies/ring.json",
                "topologies/cities.graphml",
                "onos/network-cfg.json",
                "requests/factory.json",
                "requests/factory.csv"
            })
    void damageNeverCrashesAReader(String sample) throws IOException {
        TopologyDescription ring = Samples.ring();
        String clean = Files.readString(Samples.config(sample));
        Random random = new Random(sample.hashCode());
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            String text = damaged(clean, random);
            try {
                if (sample.startsWith("requests")) {
                    for (FlowRequest request : RequestFile.parse(text, ring)) {
                        assertThat(RequestCodec.read(Json.parse(Json.compact(RequestCodec.write(request)))))
                                .isEqualTo(request);
                    }
                } else {
                    assertThat(TopologyFile.parse(text).toTopology().switches()).isNotEmpty();
                }
            } catch (BadInputException e) {
                assertThat(e.getMessage()).doesNotContainPattern("[\\p{Cc}\\p{Cf}]");
                refused++;
            }
        }
        assertThat(refused).as("both outcomes occur").isStrictlyBetween(0, ROUNDS);
    }

    private static String damaged(String clean, Random random) {
        List<String> tokens = new ArrayList<>(
                TOKEN.matcher(clean).results().map(found -> found.group()).toList());
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            List<String> source = random.nextBoolean() ? PIECES : tokens;
            tokens.set(random.nextInt(tokens.size()), source.get(random.nextInt(source.size())));
        }
        return String.join("", tokens);
    }
}
