package org.onosbabel.simulator.check;

import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.onosbabel.protocol.RouteKey;

class FlowTest {
    @Test
    void aLongerDestinationWinsOverALongerSource() {
        assertThat(flows("::/0 from 2001:db8:5::/48", "2001:db8:a::/48", "::/0"))
                .containsExactlyInAnyOrder(
                        "[::/0]",
                        "[::/0 from 2001:db8:5::/48, ::/0]",
                        "[2001:db8:a::/48, ::/0]",
                        "[2001:db8:a::/48, ::/0 from 2001:db8:5::/48, ::/0]");
    }

    @Test
    void aPrefixThatLongerOnesFillHasNoPacketsOfItsOwn() {
        assertThat(flows("192.0.2.0/24", "192.0.2.0/25", "192.0.2.128/25", "192.0.2.0/26"))
                .containsExactlyInAnyOrder(
                        "[192.0.2.0/25, 192.0.2.0/24]",
                        "[192.0.2.128/25, 192.0.2.0/24]",
                        "[192.0.2.0/26, 192.0.2.0/25, 192.0.2.0/24]");
    }

    @Test
    void theFamiliesDoNotCoverEachOther() {
        assertThat(flows("::/0", "0.0.0.0/0")).containsExactlyInAnyOrder("[::/0]", "[0.0.0.0/0]");
    }

    private static List<String> flows(String... keys) {
        return Flow.of(Stream.of(keys).map(RouteKey::parse).collect(toList())).stream()
                .map(flow -> flow.keys.toString())
                .collect(toList());
    }
}
