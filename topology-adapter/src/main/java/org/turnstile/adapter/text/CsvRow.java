package org.turnstile.adapter.text;

import java.text.Normalizer;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One row of a CSV file, its cells trimmed. */
public final class CsvRow {
    private static final Pattern NUMBER = Pattern.compile("([+-]?\\d(?:[\\d.,'\u2019\\h]*\\d)?)(.*)");
    private static final Pattern ONE_MARK = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern GROUPED =
            Pattern.compile("([+-]?[1-9]\\d{0,2}([.,'\u2019\\h])\\d{3}(?:\\2\\d{3})*)((?!\\2)[.,]\\d+)?");

    private final long line;
    private final List<String> cells;
    private final boolean semicolons;

    CsvRow(long line, List<String> cells, boolean semicolons) {
        this.line = line;
        this.cells = cells;
        this.semicolons = semicolons;
    }

    /** Such as {@code line 7}. */
    public String place() {
        return "line " + line;
    }

    public List<String> cells() {
        return cells;
    }

    /** The cell, or the empty text where the row ends early. */
    public String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /**
     * A cell that starts with a number, rewritten with a decimal point and no thousands marks; a unit after it stays.
     * {@code 1,500} is an error, as is {@code 1.500} among semicolons, since each could be a thousand times the other.
     */
    public String number(int column, String place) {
        String cell = Normalizer.normalize(cell(column), Normalizer.Form.NFKC);
        Matcher parts = NUMBER.matcher(cell);
        if (cell.length() > Limits.NUMBER_LENGTH || !parts.matches()) {
            return cell;
        }
        String digits = parts.group(1);
        if (ONE_MARK.matcher(digits).matches()) {
            if (digits.contains(".") && !semicolons) {
                return cell;
            }
            throw new BadInputException(
                    place,
                    SafeText.quoted(cell) + " is ambiguous: the mark could be for decimals or for thousands; write "
                            + digits.replaceAll("[.,]", "") + " or " + digits + "0");
        }
        Matcher grouped = GROUPED.matcher(digits);
        if (grouped.matches()) {
            digits = grouped.group(1).replace(grouped.group(2), "") + Objects.toString(grouped.group(3), "");
        }
        return digits.replace(',', '.') + parts.group(2);
    }
}
