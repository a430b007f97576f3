package org.turnstile.adapter.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.Csv;
import org.turnstile.adapter.text.CsvRow;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.adapter.text.Spelling;
import org.turnstile.core.contract.FlowRequest;

/** Requests as the rows of a spreadsheet. Each row becomes the JSON form, so both are checked by the same code. */
final class RequestSheet {
    private static final List<String> NAMES = List.of("id", "source", "destination");
    private static final List<String> NUMBERS = List.of("deadline", "importance");
    private static final List<String> TRAFFIC_NUMBERS =
            List.of("rate", "burst", "peak", "interval", "frames", "maxPacket", "minPacket", "epsilon");
    /** Cells that hold JSON. */
    private static final List<String> TRAFFIC_OBJECTS = List.of("buckets", "model");
    /** Remarks, and a flow's match, which the planner does not need. */
    private static final List<String> IGNORED =
            List.of("comment", "description", "notes", "match", "protocol", "srcPort", "dstPort");

    private static final Map<String, String> KEYS = Stream.of(NAMES, NUMBERS, TRAFFIC_NUMBERS, TRAFFIC_OBJECTS, IGNORED)
            .flatMap(List::stream)
            .collect(Collectors.toUnmodifiableMap(Csv::normalised, key -> key));
    private static final Pattern WITH_UNIT = Pattern.compile("([^(\\[]*)[(\\[]([^)\\]]*)[)\\]]");

    private final List<String> keys = new ArrayList<>();
    private final List<String> units = new ArrayList<>();

    private RequestSheet(CsvRow header) {
        for (String heading : header.cells()) {
            String key = heading.isEmpty() ? "" : KEYS.get(normalised(heading));
            if (key == null) {
                throw new BadInputException(
                        header.place(),
                        "unknown column " + SafeText.quoted(heading)
                                + Spelling.hint(normalised(heading), KEYS.values()));
            }
            if (!key.isEmpty() && keys.contains(key)) {
                throw new BadInputException(header.place(), "two columns are named " + key);
            }
            Matcher unit = WITH_UNIT.matcher(heading);
            keys.add(key);
            units.add(unit.matches() ? unit.group(2).strip() : "");
        }
    }

    static List<FlowRequest> read(String text, Function<JsonField, FlowRequest> reader) {
        Csv csv = Csv.parse(text, RequestSheet::isHeader)
                .orElseThrow(
                        () -> new BadInputException(
                                "",
                                "is neither a JSON array nor CSV with a header such as id,source,destination,rate,burst,deadline"));
        RequestSheet sheet = new RequestSheet(csv.header());
        List<FlowRequest> requests = new ArrayList<>();
        for (CsvRow row : csv.rows()) {
            try {
                requests.add(reader.apply(JsonField.of(sheet.toJson(row))));
            } catch (BadInputException e) {
                throw new BadInputException(
                        row.place() + ", " + e.place().replaceFirst("^traffic\\.", ""), e.problem());
            }
        }
        return requests;
    }

    private static boolean isHeader(List<String> cells) {
        return cells.stream().filter(cell -> KEYS.containsKey(normalised(cell))).count() >= NAMES.size();
    }

    private static String normalised(String heading) {
        Matcher unit = WITH_UNIT.matcher(heading);
        return Csv.normalised(unit.matches() ? unit.group(1) : heading).replaceFirst("^(traffic|match)(?=.)", "");
    }

    private ObjectNode toJson(CsvRow row) {
        ObjectNode request = Json.object();
        ObjectNode traffic = request.putObject("traffic");
        for (int column = 0; column < row.cells().size(); column++) {
            String cell = row.cell(column);
            String key = column < keys.size() ? keys.get(column) : "";
            if (cell.isEmpty() || IGNORED.contains(key)) {
                continue;
            }
            if (key.isEmpty()) {
                throw new BadInputException(
                        "column " + (column + 1),
                        SafeText.quoted(cell) + " has no heading; a cell that holds the separator needs quotes");
            }
            if (NAMES.contains(key)) {
                request.put(key, cell);
            } else if (TRAFFIC_OBJECTS.contains(key)) {
                traffic.set(key, embedded(cell, key));
            } else {
                String number = row.number(column, key);
                boolean bare = Character.isDigit(number.charAt(number.length() - 1));
                (NUMBERS.contains(key) ? request : traffic).put(key, bare ? number + units.get(column) : number);
            }
        }
        return request;
    }

    private static JsonNode embedded(String cell, String key) {
        try {
            return Json.parse(cell).node();
        } catch (BadInputException e) {
            throw new BadInputException(key, e.problem());
        }
    }
}
