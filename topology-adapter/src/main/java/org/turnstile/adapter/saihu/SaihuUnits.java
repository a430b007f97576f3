package org.turnstile.adapter.saihu;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.text.Limits;
import org.turnstile.adapter.text.Quantity;
import org.turnstile.adapter.text.SafeText;

/** Saihu's units, which are not Turnstile's ({@code 1m} is a minute), with the defaults that hold in one object. */
final class SaihuUnits {
    static final SaihuUnits BASE = new SaihuUnits(
            Map.of(Quantity.TIME, BigDecimal.ONE, Quantity.SIZE, BigDecimal.ONE, Quantity.RATE, BigDecimal.ONE));

    private static final Pattern AMOUNT =
            Pattern.compile("\\s*([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,3})?)\\s*(\\S*)\\s*");
    private static final String PREFIXES = "afpnum_kMGTPE";
    private static final Map<Quantity, String> KEYS =
            Map.of(Quantity.TIME, "time_unit", Quantity.SIZE, "data_unit", Quantity.RATE, "rate_unit");
    private static final Map<Quantity, String> EXAMPLES = Map.of(
            Quantity.TIME, "time such as us, ms or s",
            Quantity.SIZE, "data such as b, B or kB",
            Quantity.RATE, "rate such as bps or Mbps");
    private static final Map<Quantity, Pattern> UNITS = Map.of(
            Quantity.TIME, Pattern.compile("([afpnumkMGTPE]?)()([smh])"),
            Quantity.SIZE, Pattern.compile("([kMGTPE]?)([bB])()"),
            Quantity.RATE, Pattern.compile("([afpnumkMGTPE]?)([bB])p([smh])"));
    private static final Map<String, Integer> FACTORS = Map.of("B", Byte.SIZE, "m", 60, "h", 3600);

    private final Map<Quantity, BigDecimal> defaults;

    private SaihuUnits(Map<Quantity, BigDecimal> defaults) {
        this.defaults = defaults;
    }

    /** The units of bare numbers inside an object: its own keys, else these. */
    SaihuUnits inside(JsonField object) {
        Map<Quantity, BigDecimal> own = new EnumMap<>(defaults);
        for (Quantity kind : Quantity.values()) {
            object.find(Objects.requireNonNull(KEYS.get(kind)))
                    .ifPresent(unit -> own.put(kind, factor(unit.text(), kind, unit)));
        }
        return new SaihuUnits(own);
    }

    /** A value in seconds, bits or bit/s: finite and not negative. */
    double read(JsonField field, Quantity kind) {
        BigDecimal factor = defaults.getOrDefault(kind, BigDecimal.ONE);
        BigDecimal amount;
        if (field.node().isTextual()) {
            Matcher parts = AMOUNT.matcher(field.text());
            if (field.text().length() > Limits.NUMBER_LENGTH || !parts.matches()) {
                throw field.error(SafeText.quoted(field.text()) + " is not " + kind.describe());
            }
            amount = new BigDecimal(parts.group(1));
            factor = parts.group(2).isEmpty() ? factor : factor(parts.group(2), kind, field);
        } else {
            amount = BigDecimal.valueOf(field.quantity(kind));
        }
        if (amount.signum() < 0) {
            throw field.error("must not be negative");
        }
        // Decimal arithmetic rounds once, so that 250us and 0.00025 are the same double.
        double value = amount.multiply(factor).doubleValue();
        if (Double.isInfinite(value)) {
            throw field.error("is too large");
        }
        return value;
    }

    private static BigDecimal factor(String unit, Quantity kind, JsonField field) {
        Matcher parts = Objects.requireNonNull(UNITS.get(kind)).matcher(unit);
        if (!parts.matches()) {
            throw field.error(SafeText.quoted(unit) + " is not a Saihu unit of " + EXAMPLES.get(kind));
        }
        int power = parts.group(1).isEmpty() ? 0 : PREFIXES.indexOf(parts.group(1)) - PREFIXES.indexOf('_');
        BigDecimal factor =
                BigDecimal.valueOf(FACTORS.getOrDefault(parts.group(2), 1)).scaleByPowerOfTen(3 * power);
        BigDecimal seconds = BigDecimal.valueOf(FACTORS.getOrDefault(parts.group(3), 1));
        return kind == Quantity.RATE ? factor.divide(seconds, MathContext.DECIMAL128) : factor.multiply(seconds);
    }
}
