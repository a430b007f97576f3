package org.turnstile.adapter.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TableTest {
    @Test
    void alignsColumnsAndKeepsControlCharactersInert() {
        assertThat(new Table("ID", "N").row("a\u001b[2J\nb", 1).row("c", 22).lines())
                .containsExactly("ID             N", "a\\u001b[2J\\nb  1", "c              22");
    }
}
