package org.onosbabel.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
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
}
