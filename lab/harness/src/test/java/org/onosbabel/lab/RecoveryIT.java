package org.onosbabel.lab;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.onosbabel.lab.network.Capture;
import org.onosbabel.lab.sandbox.Wait;
import org.onosbabel.lab.topology.RouteKey;

/** Routing comes back by itself after a fault in a port or a switch. */
class RecoveryIT extends SystemTestBase {
    @Test
    void aPortGoesDownAndComesBack() {
        start("line");
        awaitPingsAcross();

        s1.setPortUp(2, false);
        network.router("r1").awaitNoRoute(R2_NET_V6);
        network.router("r1").awaitNoRoute(R2_NET_V4);
        Wait.until(
                "no route to leave by port 2",
                s1::routes,
                routes -> routes.stream().allMatch(route -> route.port().orElse(0) != 2));
        network.node("h1").awaitPing(H1_V6, R1_V6);

        s1.setPortUp(2, true);
        network.awaitConvergence();
        awaitPingsAcross();
    }

    @Test
    void aSwitchReconnectsWithEmptyTables() {
        start("line");
        String withdrawn = "2001:db8:dead::/48";
        network.router("r2").announce(List.of(RouteKey.parse(withdrawn)));
        s1.awaitRoute(withdrawn);
        awaitPingsAcross();

        s1.disconnectAndForget();
        controller.awaitSwitch(s1.node(), false);
        assertThat(s1.rules()).isEmpty();
        network.router("r2").retract(withdrawn);

        lab.connect(network);
        network.awaitConvergence();
        awaitPingsAcross();
        s1.awaitNoRoute(withdrawn);
        assertDelivered("h1", H1_V4, R2_V4, "r2");
    }

    @Test
    void aHiccupOfTheControlConnectionTakesNoPortDown() {
        start("line");
        awaitPingsAcross();

        try (Capture atR1 = network.node("r1").capture(1, "udp port 6696")) {
            for (int hiccup = 0; hiccup < 3; hiccup++) {
                String fresh = "2001:db8:f" + hiccup + "::/48";
                s1.reconnect();
                network.router("r2").announce(List.of(RouteKey.parse(fresh)));
                network.router("r1").awaitRoute(fresh);
            }

            // A port that comes up starts with a wildcard retraction.
            String restart = "udp contains 08:0a:00:00:00:00";
            assertThat(atR1.decode(restart, "frame.number")).isEmpty();
        }
    }

    @Test
    void aRuleThatSomebodyDeletesComesBack() {
        start("line");
        String flows = "/onos/v1/flows/" + s1.node().deviceId();
        JsonNode rule = routeRule(flows).orElseThrow();
        controller.rest().delete(flows + "/" + rule.path("id").asText()).orThrow();

        Wait.until(
                "the rule to be added again",
                () -> routeRule(flows),
                found ->
                        found.filter(each -> each.path("state").asText().equals("ADDED"))
                                .isPresent());
        assertDelivered("h1", H1_V6, R2_V6, "r2");
    }

    private Optional<JsonNode> routeRule(String flows) {
        return Streams.stream(controller.rest().get(flows).json().path("flows"))
                .filter(rule -> rule.toString().contains(R2_NET_V6))
                .findFirst();
    }
}
