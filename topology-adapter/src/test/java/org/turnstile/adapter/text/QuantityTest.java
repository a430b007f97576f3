package org.turnstile.adapter.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantityTest {
    @ParameterizedTest
    @CsvSource({
        "RATE, 5Mbps, 5e6",
        "RATE, 5 Mbit/s, 5e6",
        "RATE, 5mbps, 5e6",
        "RATE, 2MB/s, 16e6",
        "RATE, 1e9, 1e9",
        "SIZE, 1500B, 12000",
        "SIZE, 1500 bytes, 12000",
        "SIZE, 12kb, 12000",
        "SIZE, 2KiB, 16384",
        "TIME, 250us, 0.00025",
        "TIME, 250\u00b5s, 0.00025",
        "TIME, 250\u00a0\u03bcs, 0.00025",
        "TIME, 1.5MS, 0.0015",
        "TIME, 7ns, 7e-9",
        "TIME, .5 s, 0.5"
    })
    void readsBaseUnitsExactly(Quantity kind, String text, double expected) {
        assertThat(kind.parse(text, "x")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "RATE | 5Mb | is a size",
                "SIZE | 2ms | is a time",
                "TIME | 5Mbps | is a rate",
                "RATE | 5MBPS | bits or bytes",
                "RATE | 5M | unknown unit",
                "TIME | 1,5ms | comma",
                "TIME | -1ms | negative",
                "TIME | NaN | not a time",
                "SIZE | 1e999 | too large"
            })
    void namesTheCause(Quantity kind, String text, String cause) {
        assertThatThrownBy(() -> kind.parse(text, "field"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("field: ")
                .hasMessageContaining(cause);
    }
}
