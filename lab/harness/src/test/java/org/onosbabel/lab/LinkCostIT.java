package org.onosbabel.lab;

import static org.onosbabel.lab.Peer.BABELD;
import static org.onosbabel.lab.Peer.BIRD;
import static org.onosbabel.lab.Peer.FRR;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Range;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.onosbabel.lab.network.Capture;
import org.onosbabel.lab.sandbox.Daemon;
import org.onosbabel.lab.sandbox.Parallel;
import org.onosbabel.lab.sandbox.Wait;

/** Both ends of a link agree on what its loss and its delay cost. */
class LinkCostIT extends PeerTestBase {
    private static final int WIRELESS_COST = 256;
    private static final int PENALTY = 300;

    /** RFC 8966 appendix A.2.2. Each direction that loses half of its Hellos doubles the cost. */
    @Test
    void lossRaisesTheCostOfAWirelessLink() {
        build(
                "peers",
                json -> {
                    json.with("babel").put("helloInterval", 0.5);
                    for (Peer peer : Peer.ALL) {
                        switchEnd(json, peer).put("type", "wireless").put("updateInterval", 1);
                        peerEnd(json, peer).put("type", "wireless");
                    }
                });
        Map<Peer, Capture> heard = each(this::heardBy);
        join();
        awaitCosts(heard, Range.singleton(WIRELESS_COST));

        Peer.ALL.forEach(peer -> router(peer).linux().impair(1).loseHalfOfHellosSent());
        awaitCosts(heard, Range.closed(384, 640));

        Peer.ALL.forEach(peer -> router(peer).linux().impair(1).loseHalfOfHellosReceived());
        awaitCosts(heard, Range.closed(700, 1400));
        assertTrafficFlows();
    }

    /** With no split horizon, the switch tells each peer the metric of that peer's own route. */
    private void awaitCosts(Map<Peer, Capture> heard, Range<Integer> costs) {
        heard.forEach(
                (peer, capture) -> {
                    awaitMetric(peer, H1_NET_V6, costs);
                    Pattern update = Pattern.compile(peer.netV6 + " metric (\\d+)");
                    Wait.until(
                            "the switch's cost to " + peer + " to be in " + costs,
                            () ->
                                    update.matcher(capture.print())
                                            .results()
                                            .map(found -> Integer.valueOf(found.group(1)))
                                            .reduce((earlier, later) -> later),
                            last -> last.filter(costs::contains).isPresent());
                });
    }

    /** RFC 9616. BIRD has no timestamps: it passes over ours, and offers a dearer, steady way. */
    @Test
    void delayRaisesTheCostAndMovesTraffic() {
        String anycast = "2001:db8:ffff::";
        List<Peer> timed = List.of(BABELD, FRR);
        build(
                "peers",
                json -> {
                    Peer.ALL.forEach(peer -> measureDelay(switchEnd(json, peer)));
                    timed.forEach(peer -> measureDelay(peerEnd(json, peer)));
                    peerEnd(json, BIRD).put("rxcost", 2 * WIRED_COST);
                });
        for (Peer peer : List.of(BABELD, BIRD)) {
            router(peer).linux().namespace().ip("address add " + anycast + "1 dev lo");
            router(peer).announce(anycast + "/48");
        }
        join();
        for (Peer peer : timed) {
            Wait.until(
                    peer + " to measure a round trip to the switch",
                    router(peer)::state,
                    state -> state.neighbours().stream().anyMatch(n -> n.rtt().isPresent()));
        }
        awaitCosts(timed, WIRED_COST);
        s1.awaitRoute(anycast + "/48", BABELD.port);
        assertDelivered("h1", H1_V6, anycast + "1", BABELD.node());

        List<Daemon> loads = Parallel.map(timed, peer -> router(peer).linux().impair(1).congest());
        try {
            awaitCosts(timed, WIRED_COST + PENALTY);
            s1.awaitRoute(anycast + "/48", BIRD.port);
            assertDelivered("h1", H1_V6, anycast + "1", BIRD.node());
        } finally {
            loads.forEach(Daemon::close);
        }
    }

    /** The thresholds lie above a busy machine's delay, and well below a congested link's. */
    private static void measureDelay(ObjectNode options) {
        options.put("enableTimestamps", true).put("maxRttPenalty", PENALTY);
        options.put("rttMin", 0.2).put("rttMax", 0.25).put("updateInterval", 2);
    }

    /** BIRD's metric for a peer's route shows what the switch has added to it. */
    private void awaitCosts(List<Peer> peers, int cost) {
        for (Peer peer : peers) {
            awaitMetric(peer, H1_NET_V6, cost);
            awaitMetric(BIRD, peer.netV6, cost + WIRED_COST);
        }
    }
}
