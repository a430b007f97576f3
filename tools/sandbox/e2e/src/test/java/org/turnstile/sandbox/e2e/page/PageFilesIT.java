package org.turnstile.sandbox.e2e.page;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.sandbox.client.RestClient;
import org.turnstile.sandbox.harness.EndToEnd;
import org.turnstile.sandbox.harness.TestBed;

/** How the page is served. This needs no browser. */
@EndToEnd(resetEach = false)
class PageFilesIT {
    static final String PAGE = "/onos/turnstile/ui";

    private final RestClient rest;

    PageFilesIT(TestBed bed) {
        rest = bed.rest();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/"})
    void thePageAllowsNothingFromOutside(String slash) {
        RestClient.Reply page = rest.asViewer().get(PAGE + slash).ok();

        assertThat(page.body()).contains("<title>Turnstile</title>");
        assertThat(page.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/html");
        assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'none'", "script-src 'self'", "connect-src 'self'", "frame-ancestors 'none'")
                .doesNotContain("unsafe", "*", "http");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/main.js", "/lib/d3/d3.min.js", "/lib/uplot/uPlot.iife.min.js"})
    void everyFileNeedsALogin(String file) {
        assertThat(rest.anonymous().get(PAGE + file).status()).isEqualTo(401);
        assertThat(rest.get(PAGE + file).status()).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/missing.js", "/lib", "/lib/", "/..%2Fui%2Fmain.js", "/..%2FWEB-INF%2Fweb.xml"})
    void nothingElseIsServed(String file) {
        assertThat(rest.get(PAGE + file).status()).isIn(400, 404);
    }
}
