package org.onosbabel.lab;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.onosbabel.lab.network.Pinger;
import org.onosbabel.lab.network.Tap;
import org.onosbabel.lab.sandbox.Parallel;
import org.onosbabel.lab.topology.Link;

/** Loop freedom among switches and legacy routers, judged by the packets themselves. */
class RingIT extends SystemTestBase {
    /** tcpdump's line for one of these has its addresses, its id and its number. */
    private static final String ECHOES =
            "icmp[icmptype] = icmp-echo or icmp[icmptype] = icmp-echoreply"
                    + " or icmp6[icmp6type] = icmp6-echo or icmp6[icmp6type] = icmp6-echoreply";

    private static final int RING_LINKS = 6;

    private final List<Pinger> pingers = new ArrayList<>();
    private final List<Tap> taps = new ArrayList<>();

    @Test
    void noPacketCrossesALinkTwiceWhileLinksFlap() {
        start("ring");
        List<Link> ring = network.topology().links().subList(0, RING_LINKS);
        ring.forEach(link -> taps.add(network.tap(link, ECHOES)));
        // Between them, these use every link of the ring.
        pingers.add(new Pinger(network.node("h1"), "2001:db8:2::2"));
        pingers.add(new Pinger(network.node("h1"), "2001:db8:12::1"));
        pingers.add(new Pinger(network.node("h1"), "203.0.113.2"));
        pingers.add(new Pinger(network.node("h2"), "2001:db8:3::2"));
        pingers.add(new Pinger(network.node("h3"), "2001:db8:13::1"));
        awaitTraffic();

        for (Link link : ring) {
            // The next cut comes while the routes are still moving back to this link.
            network.setUp(link, false);
            awaitTraffic();
            network.setUp(link, true);
        }
        // Two at once split the ring, and nothing is given time to settle.
        for (int i = 0; i < RING_LINKS; i++) {
            List<Link> pair = List.of(ring.get(i), ring.get((i + 2) % RING_LINKS));
            pair.forEach(link -> network.setUp(link, false));
            pair.forEach(link -> network.setUp(link, true));
        }
        awaitTraffic();

        pingers.forEach(Pinger::close);
        List<List<String>> crossings = Parallel.map(taps, Tap::finish);
        for (int i = 0; i < RING_LINKS; i++) {
            Multiset<String> packets = LinkedHashMultiset.create(crossings.get(i));
            assertThat(packets).as("packets on link %d", i).hasSizeGreaterThan(20);
            assertThat(packets.entrySet().stream().filter(each -> each.getCount() > 1).limit(5))
                    .as("the first packets that crossed link %d twice", i)
                    .isEmpty();
        }
    }

    private void awaitTraffic() {
        Parallel.forEach(pingers, pinger -> pinger.awaitReplies(10));
    }

    @AfterEach
    void stopTraffic() {
        pingers.forEach(Pinger::close);
        taps.forEach(Tap::close);
    }
}
