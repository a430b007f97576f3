package org.turnstile.adapter.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A plain table with aligned columns. Every cell is made safe for a terminal. */
public final class Table {
    /** A longer cell pushes the rest of its own row to the right, instead of widening the column for all. */
    private static final int WIDEST_COLUMN = 48;

    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;

    public Table(String... headings) {
        widths = new int[headings.length];
        row((Object[]) headings);
    }

    public Table row(Object... cells) {
        if (cells.length != widths.length) {
            throw new IllegalArgumentException(cells.length + " cells for " + widths.length + " columns");
        }
        List<String> row = new ArrayList<>();
        for (int column = 0; column < cells.length; column++) {
            String cell = SafeText.of(String.valueOf(cells[column]));
            row.add(cell);
            if (width(cell) <= WIDEST_COLUMN) {
                widths[column] = Math.max(widths[column], width(cell));
            }
        }
        rows.add(row);
        return this;
    }

    /** The headings and the rows, without line ends. */
    public List<String> lines() {
        return rows.stream().map(this::line).collect(Collectors.toList());
    }

    /** The lines, with no line end after the last. */
    @Override
    public String toString() {
        return String.join(System.lineSeparator(), lines());
    }

    private String line(List<String> row) {
        StringBuilder line = new StringBuilder();
        for (int column = 0; column < row.size(); column++) {
            String cell = row.get(column);
            line.append(cell).append(" ".repeat(Math.max(0, widths[column] - width(cell)) + 2));
        }
        return line.toString().stripTrailing();
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
