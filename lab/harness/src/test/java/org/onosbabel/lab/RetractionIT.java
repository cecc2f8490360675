package org.onosbabel.lab;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.onosbabel.lab.sandbox.Parallel;

/** What happens to traffic when a route goes away. The host sends whatever the routers know. */
class RetractionIT extends SystemTestBase {
    @Test
    void aRetractionStopsTraffic() {
        start("line");
        assertDelivered("h1", H1_V6, R2_V6, "r2");
        assertDelivered("h1", H1_V4, R2_V4, "r2");

        network.router("r2").retract(R2_NET_V6);
        network.router("r1").awaitNoRoute(R2_NET_V6);
        s1.awaitNoRoute(R2_NET_V6);
        assertDropped("h1", H1_V6, R2_V6);
        assertDelivered("h1", H1_V4, R2_V4, "r2");

        network.router("r2").retract(R2_NET_V4);
        network.router("r1").awaitNoRoute(R2_NET_V4);
        s1.awaitNoRoute(R2_NET_V4);
        assertDropped("h1", H1_V4, R2_V4);
    }

    /** RFC 8966 section 3.5.4. */
    @Test
    void aHeldPrefixDoesNotFallToTheCoveringRoute() {
        List<String> prefixes = List.of("2001:db8:c:1::/64", "198.51.100.0/28");
        Map<String, String> flows = Map.of(H1_V6, "2001:db8:c:1::1", H1_V4, "198.51.100.1");
        start("covering-route");
        flows.forEach(
                (source, destination) -> assertDelivered("h1", source, destination, "narrow"));

        // One missing acknowledgment keeps the hold, though all the other neighbours answer.
        network.router("other").setUnicastLost(true);
        prefixes.forEach(network.router("narrow")::retract);
        prefixes.forEach(s1::awaitHeld);
        prefixes.forEach(network.router("wide")::awaitNoRoute);
        // Side by side, since the hold lasts 14 s.
        Parallel.forEach(
                flows.entrySet(), flow -> assertDropped("h1", flow.getKey(), flow.getValue()));

        network.router("other").setUnicastLost(false);
        prefixes.forEach(s1::awaitNoRoute);
        flows.forEach((source, destination) -> assertDelivered("h1", source, destination, "wide"));
    }
}
