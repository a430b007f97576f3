package org.turnstile.adapter.file;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.Csv;
import org.turnstile.adapter.text.CsvRow;
import org.turnstile.core.contract.FlowRequest;

/** Requests as the rows of a spreadsheet. Each row becomes the JSON form, so both are checked by the same code. */
final class RequestSheet {
    /** A title rarely has this many of the known headings, and a header with one misspelt still has. */
    private static final int KNOWN_HEADINGS = 3;

    private RequestSheet() {}

    static List<FlowRequest> read(String text, Function<JsonField, FlowRequest> reader) {
        Csv csv = Csv.parse(text, RequestSheet::isHeader)
                .orElseThrow(
                        () -> new BadInputException(
                                "",
                                "is neither a JSON array nor CSV with a header such as id,source,destination,rate,burst,deadline"));
        Optional<CsvRow> units = csv.rows().stream().findFirst().filter(RequestSheet::isUnits);
        int width = csv.rows().stream()
                .map(row -> row.cells().size())
                .reduce(csv.header().cells().size(), Math::max);
        List<RequestColumn> columns = IntStream.range(0, width)
                .mapToObj(i -> new RequestColumn(
                        i, csv.header().cell(i), units.map(row -> row.cell(i)).orElse("")))
                .collect(Collectors.toList());
        check(columns, csv.header().place());
        return csv.rows().stream()
                .skip(units.isPresent() ? 1 : 0)
                .map(row -> request(row, columns, reader))
                .collect(Collectors.toList());
    }

    private static boolean isHeader(List<String> cells) {
        return cells.stream()
                        .filter(cell -> new RequestColumn(0, cell, "").key().isPresent())
                        .count()
                >= KNOWN_HEADINGS;
    }

    /** No request is without a digit. */
    private static boolean isUnits(CsvRow row) {
        return row.cells().contains("") && String.join("", row.cells()).chars().noneMatch(Character::isDigit);
    }

    private static void check(List<RequestColumn> columns, String place) {
        Set<String> keys = new HashSet<>();
        for (RequestColumn column : columns) {
            column.checkSpelling(place);
            if (column.key().isPresent() && !keys.add(column.key().get())) {
                throw new BadInputException(
                        place, "two columns are named " + column.key().get());
            }
        }
        for (String key : RequestColumn.REQUIRED) {
            if (!keys.contains(key)) {
                throw new BadInputException(place, "the header has no column " + key);
            }
        }
    }

    private static FlowRequest request(
            CsvRow row, List<RequestColumn> columns, Function<JsonField, FlowRequest> reader) {
        ObjectNode request = Json.object();
        ObjectNode traffic = request.putObject("traffic");
        try {
            columns.subList(0, row.cells().size()).forEach(column -> column.copy(row, request, traffic));
            return reader.apply(JsonField.of(request));
        } catch (BadInputException e) {
            throw new BadInputException(row.place() + ", " + e.place().replaceFirst("^traffic\\.", ""), e.problem());
        }
    }
}
