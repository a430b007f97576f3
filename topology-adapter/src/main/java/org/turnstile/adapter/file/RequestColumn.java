package org.turnstile.adapter.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.Csv;
import org.turnstile.adapter.text.CsvRow;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.adapter.text.Spelling;

/** A column of a sheet of requests: the request's key that its heading names, and the unit of its bare numbers. */
final class RequestColumn {
    static final List<String> REQUIRED = List.of("id", "source", "destination", "deadline");

    private static final List<String> TEXTS = List.of("id", "source", "destination", "group");
    private static final List<String> OWN_NUMBERS = List.of("deadline", "importance");
    private static final List<String> TRAFFIC_NUMBERS =
            List.of("rate", "burst", "peak", "interval", "frames", "maxPacket", "minPacket", "epsilon");
    private static final List<String> TRAFFIC_JSON = List.of("buckets", "windows", "model", "independent");
    /** Remarks, and a flow's match, which the planner does not need. */
    private static final List<String> IGNORED =
            List.of("comment", "description", "notes", "match", "protocol", "srcPort", "dstPort");

    private static final Map<String, String> KEYS = Stream.of(
                    TEXTS, OWN_NUMBERS, TRAFFIC_NUMBERS, TRAFFIC_JSON, IGNORED)
            .flatMap(List::stream)
            .collect(Collectors.toUnmodifiableMap(Csv::normalised, key -> key));
    private static final Pattern WITH_UNIT = Pattern.compile("([^(\\[]*)[(\\[]([^)\\]]*)[)\\]]");
    private static final Pattern FIGURE = Pattern.compile("[+-]?[\\d.,]*\\d.*");

    private final int index;
    private final String heading;
    private final String name;
    private final String unit;

    /** The unit may also stand in a row of its own, below the heading. */
    RequestColumn(int index, String heading, String unitBelow) {
        this.index = index;
        this.heading = heading;
        Matcher withUnit = WITH_UNIT.matcher(Normalizer.normalize(heading, Normalizer.Form.NFKC));
        name = Csv.normalised(withUnit.matches() ? withUnit.group(1) : heading)
                .replaceFirst("^(traffic|match)(?=.)", "");
        unit = (withUnit.matches() ? withUnit.group(2) : unitBelow).replaceAll("[\\h()\\[\\]]", "");
    }

    Optional<String> key() {
        return Optional.ofNullable(KEYS.get(name));
    }

    /** Refuses a heading that is nearly a known one. */
    void checkSpelling(String place) {
        if (key().isEmpty()
                && Spelling.nearest(name, KEYS.values())
                        .filter(key -> !IGNORED.contains(key))
                        .isPresent()) {
            throw new BadInputException(
                    place, "unknown column " + SafeText.quoted(heading) + Spelling.hint(name, KEYS.values()));
        }
    }

    /** Puts the row's cell, if it has one, into the JSON form of its request. */
    void copy(CsvRow row, ObjectNode request, ObjectNode traffic) {
        String cell = row.cell(index);
        String key = key().orElse("");
        if (cell.isEmpty() || IGNORED.contains(key)) {
            return;
        }
        if (key.isEmpty()) {
            passOver(cell);
        } else if (TEXTS.contains(key)) {
            request.put(key, cell);
        } else if (TRAFFIC_JSON.contains(key)) {
            traffic.set(key, embedded(key.equals("independent") ? cell.toLowerCase(Locale.ROOT) : cell, key));
        } else {
            String number = row.number(index, key);
            boolean bare = Character.isDigit(number.charAt(number.length() - 1));
            (OWN_NUMBERS.contains(key) ? request : traffic).put(key, bare ? number + unit : number);
        }
    }

    /** Remarks do no harm, but a figure under an unknown heading may be one that a default would replace. */
    private void passOver(String cell) {
        String place = "column " + (index + 1);
        if (heading.isEmpty()) {
            throw new BadInputException(
                    place, SafeText.quoted(cell) + " has no heading; a cell that holds the separator needs quotes");
        }
        if (FIGURE.matcher(cell).matches()) {
            throw new BadInputException(
                    place,
                    "the figure " + SafeText.quoted(cell) + " is under the unknown heading " + SafeText.quoted(heading)
                            + "; name a key of a request, or call the column notes");
        }
    }

    private static JsonNode embedded(String cell, String key) {
        try {
            return Json.parse(cell).node();
        } catch (BadInputException e) {
            throw new BadInputException(key, e.problem());
        }
    }
}
