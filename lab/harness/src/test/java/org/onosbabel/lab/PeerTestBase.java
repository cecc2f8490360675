package org.onosbabel.lab;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.onosbabel.lab.network.Capture;
import org.onosbabel.lab.network.LinuxNode;
import org.onosbabel.lab.network.Router;
import org.onosbabel.lab.sandbox.Wait;
import org.onosbabel.lab.topology.RouteKey;

/** A test on peers.json. */
abstract class PeerTestBase extends SystemTestBase {
    Router router(Peer peer) {
        return network.router(peer.node());
    }

    /** Records the Babel packets that the switch sends to a peer. */
    Capture heardBy(Peer peer) {
        return heardBy(peer.node(), 1);
    }

    /** Records the Babel packets that a peer sends to the switch. */
    Capture sentBy(Peer peer) {
        return sentBy(peer.node(), 1);
    }

    /** The options of the switch's end of a peer's link, in the topology's JSON. */
    static ObjectNode switchEnd(ObjectNode topology, Peer peer) {
        return end(topology, peer.port - 1, 0).with("babel");
    }

    static ObjectNode peerEnd(ObjectNode topology, Peer peer) {
        return end(topology, peer.port - 1, 1).with("babel");
    }

    void awaitMetric(Peer peer, String route, int metric) {
        RouteKey key = RouteKey.parse(route);
        Wait.until(
                peer + " to have " + key + " with metric " + metric,
                router(peer)::state,
                state -> state.route(key).filter(found -> found.metric() == metric).isPresent());
    }

    /** Each peer pings the next in both families, so that each sends and receives across s1. */
    void assertTrafficFlows() {
        for (Peer peer : Peer.ALL) {
            LinuxNode linux = router(peer).linux();
            assertThat(linux.awaitPing(peer.v6, peer.next().v6)).isEqualTo(LinuxNode.HOP_LIMIT - 1);
            assertThat(linux.awaitPing(peer.v4, peer.next().v4)).isEqualTo(LinuxNode.HOP_LIMIT - 1);
        }
    }
}
