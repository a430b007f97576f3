package org.turnstile.planner.fit;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.Csv;
import org.turnstile.adapter.text.CsvRow;
import org.turnstile.adapter.text.Limits;
import org.turnstile.adapter.text.Quantity;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.core.trace.Trace;

/** A trace as a table: a column of times and one of sizes. Times stay decimal, since a double cannot hold a date's nanoseconds. */
final class CsvTrace {
    private static final String GAP = "[\\h_.-]*";
    private static final String UNIT_OPENS = GAP + "(?:in\\h)?[(\\[]?";
    private static final Pattern TIME_HEADING = Pattern.compile("(?iu)#?\\h*(?:(?:frame|packet|arrival)" + GAP
            + ")?(?:t|ts|time" + GAP + "(?:stamp|epoch|relative)?|(?=sec))" + UNIT_OPENS
            + "(?<unit>[mun\u00b5\u03bc]?s|secs?|seconds)?[)\\]]?");
    private static final Pattern SIZE_HEADING = Pattern.compile("(?i)(?:(?:frame|packet|pkt)" + GAP
            + ")?(?:size|(?<length>len|length)|(?=bytes|bits))" + UNIT_OPENS + "(?<unit>k?b|bytes?|bits?)?[)\\]]?");
    private static final Pattern AMOUNT =
            Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,3})?)\\h*(\\p{L}*)");
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ].*");
    private static final Pattern STARTS_DATA = Pattern.compile("[+-]?\\.?\\d[^;\\t|]*");

    private final Optional<BigDecimal> timeUnit;
    private final Optional<BigDecimal> sizeUnit;

    /** The units are those of bare numbers, and outrank the headings. */
    CsvTrace(@Nullable String timeUnit, @Nullable String sizeUnit) {
        this.timeUnit = Optional.ofNullable(timeUnit).map(unit -> factor(Quantity.TIME, unit, "--time-unit"));
        this.sizeUnit = Optional.ofNullable(sizeUnit).map(unit -> factor(Quantity.SIZE, unit, "--size-unit"));
    }

    Trace.Builder read(String text, Consumer<String> notes) {
        Csv csv = Csv.parse(text, cells -> isHeader(cells) || isData(cells))
                .orElseThrow(() -> new BadInputException(
                        "",
                        "is neither pcap nor pcapng, nor CSV with the columns time and size (or length, or bytes)"));
        CsvRow header = csv.header();
        List<CsvRow> rows = new ArrayList<>(csv.rows());
        rows.forEach(row -> requireWithin(header, row));
        if (isData(header.cells())) {
            rows.add(0, header);
            return packets(
                    rows, 0, timeUnit.orElse(BigDecimal.ONE), 1, sizeUnit.orElseGet(() -> unnamedUnit(rows, 1, notes)));
        }
        int time = column(header, TIME_HEADING, "time");
        int size = column(header, SIZE_HEADING, "size");
        BigDecimal seconds = timeUnit.or(() -> group(TIME_HEADING, header.cell(time), "unit")
                        .map(unit -> factor(Quantity.TIME, unit, header.place())))
                .orElse(BigDecimal.ONE);
        BigDecimal bits = sizeUnit.or(() -> group(SIZE_HEADING, header.cell(size), "unit")
                        .or(() ->
                                group(SIZE_HEADING, header.cell(size), "length").map(length -> "B"))
                        .map(unit -> factor(Quantity.SIZE, unit, header.place())))
                .orElseGet(() -> unnamedUnit(rows, size, notes));
        rows.removeIf(row -> row.cells().equals(header.cells()));
        return packets(rows, time, seconds, size, bits);
    }

    private static Trace.Builder packets(
            List<CsvRow> rows, int time, BigDecimal timeUnit, int size, BigDecimal sizeUnit) {
        Trace.Builder packets = new Trace.Builder();
        for (CsvRow row : rows) {
            BigDecimal seconds = DATE.matcher(row.cell(time)).matches()
                    ? date(row.cell(time), row.place())
                    : amount(row, time, Quantity.TIME, timeUnit);
            BigDecimal bits = amount(row, size, Quantity.SIZE, sizeUnit).setScale(0, RoundingMode.CEILING);
            try {
                Capture.addTo(packets, seconds, (long) bits.doubleValue());
            } catch (IllegalArgumentException e) {
                throw new BadInputException(row.place(), String.valueOf(e.getMessage()));
            }
        }
        return packets;
    }

    /** Bare sizes are bits, as everywhere. But packets are whole bytes, so a size such as 1500 cannot be. */
    private static BigDecimal unnamedUnit(List<CsvRow> rows, int column, Consumer<String> notes) {
        boolean bare = false;
        for (CsvRow row : rows) {
            Matcher amount = AMOUNT.matcher(row.number(column, row.place()));
            if (amount.matches() && amount.group(2).isEmpty()) {
                bare = true;
                if (Double.parseDouble(amount.group(1)) % Byte.SIZE != 0) {
                    notes.accept("Sizes are read as bytes, since " + amount.group(1) + " bits (" + row.place()
                            + ") are not whole bytes; --size-unit b reads them as bits.");
                    return BigDecimal.valueOf(Byte.SIZE);
                }
            }
        }
        if (bare) {
            notes.accept("Sizes without a unit are read as BITS; --size-unit B reads them as bytes.");
        }
        return BigDecimal.ONE;
    }

    private static BigDecimal amount(CsvRow row, int column, Quantity kind, BigDecimal bareUnit) {
        String cell = row.number(column, row.place());
        Matcher amount = AMOUNT.matcher(cell);
        if (cell.length() > Limits.NUMBER_LENGTH || !amount.matches()) {
            throw new BadInputException(row.place(), SafeText.quoted(row.cell(column)) + " is not " + kind.describe());
        }
        String unit = amount.group(2);
        return new BigDecimal(amount.group(1)).multiply(unit.isEmpty() ? bareUnit : factor(kind, unit, row.place()));
    }

    private static BigDecimal factor(Quantity kind, String unit, String place) {
        return BigDecimal.valueOf(kind.parse("1 " + unit, place));
    }

    private static BigDecimal date(String cell, String place) {
        try {
            TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                    cell.replace(' ', 'T').replace(',', '.'), OffsetDateTime::from, LocalDateTime::from);
            Instant instant =
                    Instant.from(parsed instanceof LocalDateTime local ? local.atOffset(ZoneOffset.UTC) : parsed);
            return BigDecimal.valueOf(instant.getEpochSecond()).add(BigDecimal.valueOf(instant.getNano(), 9));
        } catch (DateTimeParseException e) {
            throw new BadInputException(
                    place, SafeText.quoted(cell) + " is not a time such as 2024-05-17T09:30:00.25Z");
        }
    }

    /** An unquoted decimal comma splits a number, and its halves would pass for a time and a size. */
    private static void requireWithin(CsvRow header, CsvRow row) {
        if (row.cells().stream().skip(header.cells().size()).anyMatch(cell -> !cell.isEmpty())) {
            throw new BadInputException(
                    row.place(), "has more cells than " + header.place() + "; write decimals with a point");
        }
    }

    private static boolean isHeader(List<String> cells) {
        return cells.stream().anyMatch(TIME_HEADING.asMatchPredicate())
                && cells.stream().anyMatch(SIZE_HEADING.asMatchPredicate());
    }

    private static boolean isData(List<String> cells) {
        return cells.size() == 2 && cells.stream().allMatch(STARTS_DATA.asMatchPredicate());
    }

    private static int column(CsvRow header, Pattern heading, String what) {
        int[] found = IntStream.range(0, header.cells().size())
                .filter(column -> heading.matcher(header.cell(column)).matches())
                .toArray();
        if (found.length > 1) {
            throw new BadInputException(
                    header.place(),
                    SafeText.quoted(header.cell(found[0])) + " and " + SafeText.quoted(header.cell(found[1]))
                            + " could both be the " + what + "; rename one");
        }
        return found[0];
    }

    private static Optional<String> group(Pattern pattern, String heading, String name) {
        Matcher parts = pattern.matcher(heading);
        return parts.matches() ? Optional.ofNullable(parts.group(name)) : Optional.empty();
    }
}
