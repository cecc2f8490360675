package org.onosbabel.lab;

import static org.onosbabel.lab.Peer.BABELD;
import static org.onosbabel.lab.Peer.BIRD;
import static org.onosbabel.lab.Peer.FRR;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The switch's updates are a minute apart, so each change must be announced as it is made. */
class FiltersIT extends PeerTestBase {
    @Test
    void filtersApplyLive() {
        start("peers");

        setFilters(
                filters -> {
                    for (Peer peer : Peer.ALL) {
                        rule(filters, "in", peer.netV4)
                                .put("port", peer.port)
                                .put("action", "deny");
                    }
                });
        for (Peer peer : Peer.ALL) {
            router(peer.next()).awaitNoRoute(peer.netV4);
            s1.awaitNoRoute(peer.netV4);
            network.node("h1").awaitPing(H1_V6, peer.v6);
        }
        assertDropped("h1", H1_V4, BABELD.v4);

        setFilters(
                filters -> {
                    rule(filters, "out", BABELD.netV6).put("port", BIRD.port).put("action", "deny");
                    rule(filters, "in", BIRD.netV6).put("metric", 50);
                    rule(filters, "out", FRR.netV6).put("metric", 70);
                    rule(filters, "redistribute", H1_NET_V4).put("action", "deny");
                    rule(filters, "redistribute", H1_NET_V6).put("metric", 30);
                });
        router(BIRD).awaitNoRoute(BABELD.netV6);
        awaitMetric(FRR, BABELD.netV6, 2 * WIRED_COST);
        awaitMetric(FRR, BIRD.netV6, 2 * WIRED_COST + 50);
        awaitMetric(BABELD, FRR.netV6, 2 * WIRED_COST + 70);
        for (Peer peer : Peer.ALL) {
            s1.awaitRoute(peer.netV4, peer.port);
            router(peer).awaitNoRoute(H1_NET_V4);
            awaitMetric(peer, H1_NET_V6, WIRED_COST + 30);
        }

        setFilters(filters -> {});
        for (Peer peer : Peer.ALL) {
            awaitMetric(peer, H1_NET_V4, WIRED_COST);
            awaitMetric(peer, H1_NET_V6, WIRED_COST);
        }
        assertTrafficFlows();
    }

    private void setFilters(Consumer<ObjectNode> fill) {
        fill.accept(configuration.bridge(s1.node()).putObject("filters"));
        controller.configure(configuration);
    }

    private static ObjectNode rule(ObjectNode filters, String chain, String prefix) {
        return filters.withArray(chain).addObject().put("prefix", prefix);
    }
}
