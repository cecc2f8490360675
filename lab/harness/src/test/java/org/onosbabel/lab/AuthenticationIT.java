package org.onosbabel.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.onosbabel.lab.Peer.BABELD;
import static org.onosbabel.lab.Peer.BIRD;
import static org.onosbabel.lab.Peer.FRR;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.hash.Hashing;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onosbabel.lab.controller.Controller;
import org.onosbabel.lab.network.Capture;
import org.onosbabel.lab.sandbox.TextFiles;
import org.onosbabel.lab.sandbox.Wait;
import org.onosbabel.lab.topology.Key;

/** RFC 8967 beside babeld and BIRD. FRR has no keys, and stands for a router yet to get one. */
class AuthenticationIT extends PeerTestBase {
    private static final List<Peer> SIGNERS = List.of(BABELD, BIRD);

    /** Each algorithm and the length of its MAC. No pair of consecutive lengths occurs twice. */
    private static final Map<String, Integer> MAC_LENGTHS =
            ImmutableMap.<String, Integer>builder()
                    .put("hmac-sha1", 20)
                    .put("hmac-sha256", 32)
                    .put("hmac-sha384", 48)
                    .put("hmac-sha512", 64)
                    .put("blake2s128", 16)
                    .put("blake2s256", 32)
                    .put("blake2b256", 32)
                    .put("blake2b512", 64)
                    .build();

    private static final List<String> ALGORITHMS = List.copyOf(MAC_LENGTHS.keySet());

    private static final String PASSWORD = "a password as BIRD would have it";

    private static final String BIRD_REFUSAL = "no matching key";

    /** Each key is named after its algorithm, and each peer at some time holds it alone. */
    @Test
    void keysRotateThroughEveryAlgorithmWithNoLoss(@TempDir Path directory) {
        Map<Peer, List<String>> turns =
                Map.of(BABELD, List.of("hmac-sha256", "blake2s128"), BIRD, ALGORITHMS);
        build(
                "peers",
                json -> {
                    ALGORITHMS.forEach(name -> addKey(json, name, name));
                    turns.forEach((peer, names) -> useKey(json, peer, names.get(0)));
                });
        Path file =
                TextFiles.write(
                        directory.resolve("key"), "\ufeff" + key("blake2s128").hex() + " \r\n");
        configuration.keys().with("blake2s128").put("file", file.toString()).remove("value");
        join();
        assertUpdatesPass(SIGNERS);
        Capture atFrr = heardBy(FRR);
        int logStart = log().length();

        turns.forEach(this::rotate);

        assertTrafficFlows();
        assertThat(counter("packetsUnauthenticated")).isZero();
        assertThat(counter("packetsReplayed")).isZero();
        assertThat(log().substring(logStart)).doesNotContain("is down");
        assertThat(atFrr.print()).as("retractions").doesNotContain("metric 65535");
        assertThat(birdLog()).doesNotContain(BIRD_REFUSAL);
    }

    private void rotate(Peer peer, List<String> names) {
        Capture heard = heardBy(peer);
        for (int i = 1; i < names.size(); i++) {
            String old = names.get(i - 1);
            String next = names.get(i);
            reconfigure(List.of(peer), port -> port.putArray("keys").add(old).add(next));
            heard.awaitText(trailer(old, next));
            router(peer).rekey(key(next));
            assertUpdatesPass(SIGNERS);
        }
        String last = names.get(names.size() - 1);
        reconfigure(List.of(peer), port -> port.putArray("keys").add(last));
        heard.awaitText(trailer(last));
        assertUpdatesPass(SIGNERS);
    }

    /** How tcpdump ends a capture whose last packet is signed with just these algorithms. */
    private static String trailer(String... algorithms) {
        StringBuilder regex = new StringBuilder("----");
        for (String algorithm : algorithms) {
            regex.append("\\s+MAC len ").append(MAC_LENGTHS.get(algorithm));
        }
        return regex + "\\s*\\z";
    }

    @Test
    void aWrongKeyAndAReplayedPacketChangeNoRoute() {
        build(
                "peers",
                json -> {
                    addKey(json, "right", "hmac-sha256");
                    addKey(json, "wrong", "hmac-sha256");
                    SIGNERS.forEach(peer -> useKey(json, peer, "right"));
                });
        join();

        Map<Peer, byte[]> recorded = Maps.toMap(SIGNERS, this::assertReplayChangesNothing);
        recorded.forEach(
                (peer, frame) ->
                        assertChangesNoRoute(
                                peer.netV6,
                                forgedRoute(peer),
                                "packetsUnauthenticated",
                                List.of(() -> forge(peer, frame, key("wrong")))));
        // Only the key was wrong with those packets.
        recorded.forEach(
                (peer, frame) -> {
                    forge(peer, frame, key("right"));
                    s1.awaitRoute(forgedRoute(peer), peer.port);
                });

        // The switch's key is as wrong to a peer as the peer's is to the switch.
        SIGNERS.forEach(peer -> router(peer).rekey(key("wrong")));
        for (Peer peer : SIGNERS) {
            router(FRR).awaitNoRoute(peer.netV6);
            router(peer).awaitNoRoute(H1_NET_V6);
        }
        assertDropped("h1", H1_V6, BIRD.v6);
        assertThat(birdLog()).contains(BIRD_REFUSAL);
    }

    /**
     * Records an announcement and a retraction, has the peer undo both, and plays them again.
     * Returns a frame of the recording.
     */
    private byte[] assertReplayChangesNothing(Peer peer) {
        String kept = announceFresh(peer);
        router(FRR).awaitRoute(kept);
        Capture sent = sentBy(peer);
        router(peer).retract(kept);
        String gone = announceFresh(peer);
        sent.awaitText(kept + " metric 65535");
        sent.awaitText(gone + " metric 0");
        List<byte[]> recording = sent.frames();
        router(peer).announce(kept);
        s1.awaitRoute(gone, peer.port);
        router(peer).retract(gone);
        s1.awaitRoute(kept, peer.port);
        s1.awaitNoRoute(gone);

        assertChangesNoRoute(
                kept,
                gone,
                "packetsReplayed",
                Lists.transform(recording, frame -> () -> router(peer).linux().send(1, frame)));
        return recording.get(0);
    }

    /** Retracts all of a peer's routes and announces another, in the peer's name. */
    private void forge(Peer peer, byte[] recorded, Key key) {
        String body =
                "080a 0000 0000 0190 0000 ffff"
                        + "060a 0000 0200000000000099"
                        + ("0810 0200 3000 ea60 0001 0000 20010db8bad" + peer.port);
        // By unicast, whose counter is apart from that of the peer's Hellos (RFC 9467).
        String address = network.awaitNeighbours(router(peer)).get(0).address();
        byte[] packet = Packets.signedAfter(recorded, address, body, key);
        router(peer).linux().sendBabel(1, address, packet);
    }

    private static String forgedRoute(Peer peer) {
        return "2001:db8:bad" + peer.port + "::/48";
    }

    /** Sends packets that retract one route and announce another. Each must be counted. */
    private void assertChangesNoRoute(
            String retracted, String announced, String counter, List<Runnable> packets) {
        assertUpdatesPass(SIGNERS);
        Set<String> before = learntRoutes();
        long expected = counter(counter) + packets.size();
        Capture atFrr = heardBy(FRR);

        packets.forEach(Runnable::run);

        Wait.until(counter + " to be " + expected, () -> counter(counter), n -> n == expected);
        assertThat(learntRoutes()).isEqualTo(before);
        // A peer's next update would mend a wrong retraction, but FRR would have been told of it.
        assertUpdatesPass(Peer.ALL);
        assertThat(atFrr.print())
                .doesNotContain(retracted + " metric 65535", announced + " metric 96 ");
    }

    @Test
    void acceptUnsignedLetsKeysBeRolledOut() {
        build(
                "peers",
                json -> {
                    json.with("keys")
                            .with("k")
                            .put("algorithm", "hmac-sha256")
                            .put("password", PASSWORD);
                    for (Peer peer : SIGNERS) {
                        peerEnd(json, peer).put("acceptUnsigned", true).putArray("keys").add("k");
                    }
                });
        Capture atFrr = heardBy(FRR);
        // The switch has no key yet, and reads past the peers' counters and MACs.
        join();
        assertTrafficFlows();

        reconfigure(Peer.ALL, port -> port.put("acceptUnsigned", true).putArray("keys").add("k"));
        atFrr.awaitText(trailer("hmac-sha256"));
        assertUpdatesPass(Peer.ALL);
        assertThat(counter("packetsUnauthenticated")).isPositive();
        assertThat(log()).doesNotContain("is down");

        reconfigure(Peer.ALL, port -> port.remove("acceptUnsigned"));
        router(BIRD).awaitNoRoute(FRR.netV6);
        assertUpdatesPass(SIGNERS);
        assertThat(log()).doesNotContain("port 1 is down", "port 2 is down");
        assertDropped("h1", H1_V6, FRR.v6);

        // ONOS logs a refusal, which must not quote the key beside the mistake.
        configuration.keys().with("k").put("algorithm", "md5");
        assertThat(controller.rest().post(Controller.CONFIGURATION, configuration.toJson()).body())
                .contains("keys.k.algorithm")
                .doesNotContain(PASSWORD);
    }

    @AfterEach
    void noKeyIsInTheLog() {
        String log = log();
        assertThat(log).doesNotContain(PASSWORD);
        for (Key key : network.topology().keys().values()) {
            assertThat(log).doesNotContainIgnoringCase(key.hex());
        }
    }

    private String birdLog() {
        return TextFiles.read(logFile("bird-bird.log"));
    }

    private Key key(String name) {
        return requireNonNull(network.topology().keys().get(name));
    }

    private static void addKey(ObjectNode topology, String name, String algorithm) {
        String value = Hashing.sha256().hashString(name, UTF_8).toString();
        topology.with("keys").with(name).put("algorithm", algorithm).put("value", value);
    }

    private static void useKey(ObjectNode topology, Peer peer, String name) {
        switchEnd(topology, peer).putArray("keys").add(name);
        peerEnd(topology, peer).putArray("keys").add(name);
    }
}
