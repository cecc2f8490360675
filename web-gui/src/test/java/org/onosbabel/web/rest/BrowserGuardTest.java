package org.onosbabel.web.rest;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrowserGuardTest {
    @ParameterizedTest
    @CsvSource({
        ", , false",
        "same-origin, https://proxy.example, false",
        ", http://onos.example:8181, false",
        "cross-site, http://other.example, true",
        "same-site, http://onos.example:8000, true",
        ", http://onos.example:8000, true",
        ", http://onos.example:8181.other.example, true",
        ", null, true"
    })
    void tellsAnotherSiteFromOurOwnAndFromAScript(String site, String origin, boolean foreign) {
        assertThat(BrowserGuard.isFromAnotherSite(site, origin, "onos.example:8181"))
                .isEqualTo(foreign);
    }
}
