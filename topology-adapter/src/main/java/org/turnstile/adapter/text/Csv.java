package org.turnstile.adapter.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * CSV as spreadsheets write it: separated by commas, semicolons, tabs or bars, with titles above the header, empty rows
 * and comment lines. The library behind it is an optional dependency, which the ONOS app does without.
 */
public final class Csv {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final int TITLE_ROWS = 50;
    private static final Pattern PADDING = Pattern.compile("^[\\h\\v]++|(?<![\\h\\v])[\\h\\v]++$");

    private final CsvRow header;
    private final List<CsvRow> rows;

    private Csv(CsvRow header, List<CsvRow> rows) {
        this.header = header;
        this.rows = rows;
    }

    /** Finds the header, as the first row whose cells pass the test; empty if there is none. */
    public static Optional<Csv> parse(String text, Predicate<List<String>> isHeader) {
        for (char separator : SEPARATORS) {
            List<CsvRow> head = rows(text, separator, TITLE_ROWS);
            for (int i = 0; i < head.size(); i++) {
                if (isHeader.test(head.get(i).cells())) {
                    List<CsvRow> all = rows(text, separator, Integer.MAX_VALUE);
                    return Optional.of(new Csv(all.get(i), List.copyOf(all.subList(i + 1, all.size()))));
                }
            }
        }
        return Optional.empty();
    }

    /** A heading without its case, spaces and punctuation, so that {@code Max packet} equals {@code maxPacket}. */
    public static String normalised(String heading) {
        return heading.toLowerCase(Locale.ROOT).replaceAll("[\\h\\v_.-]", "");
    }

    public CsvRow header() {
        return header;
    }

    /** The rows below the header that are not empty. */
    public List<CsvRow> rows() {
        return rows;
    }

    private static List<CsvRow> rows(String text, char separator, int limit) {
        List<CsvRow> rows = new ArrayList<>();
        try (CsvReader<CsvRecord> reader =
                CsvReader.builder().fieldSeparator(separator).ofCsvRecord(text)) {
            for (Iterator<CsvRecord> records = reader.iterator(); rows.size() < limit && records.hasNext(); ) {
                CsvRecord record = records.next();
                List<String> cells = record.getFields().stream()
                        .map(cell -> PADDING.matcher(cell).replaceAll(""))
                        .collect(Collectors.toUnmodifiableList());
                boolean comment = cells.size() == 1 && cells.get(0).startsWith("#");
                if (!comment && !cells.stream().allMatch(String::isEmpty)) {
                    rows.add(new CsvRow(record.getStartingLineNumber(), cells, separator == ';'));
                }
            }
        } catch (CsvParseException | IOException e) {
            throw new BadInputException("", "is not CSV: " + e.getMessage());
        }
        return rows;
    }
}
