package org.onosbabel.lab;

import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.onosbabel.lab.network.LinuxNode.HOP_LIMIT;

import com.google.common.base.Stopwatch;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onosbabel.lab.network.Capture;
import org.onosbabel.lab.network.LinuxNode;
import org.onosbabel.lab.network.Router;
import org.onosbabel.lab.network.Tap;
import org.onosbabel.lab.network.Traffic;
import org.onosbabel.lab.sandbox.Parallel;
import org.onosbabel.lab.sandbox.Wait;

/** What the switches answer and report, as a host at the end of three of them sees it. */
class IcmpIT extends SharedNetworkTestBase {
    private static final String S1_V6 = "2001:db8:3::1";
    private static final String S1_V4 = "192.0.2.129";
    private static final String NOWHERE_V6 = "2001:db8:dead::1";
    private static final String NOWHERE_V4 = "198.51.100.1";

    /** Errors of one kind a second, for one port. */
    private static final int ERROR_RATE = 100;

    private LinuxNode h1;

    @Override
    void startNetwork() {
        start("chain");
        h1 = network.node("h1");
        h1.awaitPing(H1_V6, R2_V6);
        h1.awaitPing(H1_V4, R2_V4);
    }

    @Test
    void everyAddressOfASwitchAnswersPing() {
        try (Capture answers = h1.capture(1, "icmp or icmp6")) {
            assertThat(h1.awaitPing(H1_V6, S1_V6)).isEqualTo(HOP_LIMIT);
            assertThat(h1.awaitPing(H1_V4, S1_V4)).isEqualTo(HOP_LIMIT);
            assertThat(h1.awaitPing(H1_V4, "192.0.2.2")).isEqualTo(HOP_LIMIT - 1);
            assertThat(h1.awaitPing(H1_V6, "2001:db8::3")).isEqualTo(HOP_LIMIT - 2);
            network.node("r2").awaitPing(R2_V6, S1_V6);
            network.node("r2").awaitPing(R2_V4, S1_V4);
            for (String onLink : List.of("fe80::2ba:be10:0:1%eth1", "ff02::2%eth1")) {
                assertThat(h1.namespace().command("ping", "-nc1", "-W30", onLink).run())
                        .contains("bytes from fe80::2ba:be10:0:1");
            }
            assertWellFormed(answers);
        }
    }

    @Test
    void noRouteAndNoHostAreReported() {
        awaitError("h1", H1_V6, NOWHERE_V6, S1_V6, "Destination unreachable: No route");
        awaitError("h1", H1_V4, NOWHERE_V4, S1_V4, "Destination Net Unreachable");
        Parallel.forEach(
                List.<Runnable>of(
                        () ->
                                awaitError(
                                        "r2",
                                        R2_V6,
                                        "2001:db8:3::99",
                                        S1_V6,
                                        "Destination unreachable: Address unreachable"),
                        () ->
                                awaitError(
                                        "r2",
                                        R2_V4,
                                        "192.0.2.199",
                                        S1_V4,
                                        "Destination Host Unreachable")),
                Runnable::run);
    }

    @Test
    void eachSwitchLowersTheHopLimitAndReportsItSpent() {
        assertThat(assertDelivered("h1", H1_V6, R2_V6, "r2").hopLimit()).isEqualTo(HOP_LIMIT - 3);
        assertThat(assertDelivered("h1", H1_V4, R2_V4, "r2").hopLimit()).isEqualTo(HOP_LIMIT - 3);

        assertThat(Traffic.awaitTraceroute(h1, H1_V6, R2_V6))
                .containsExactly(S1_V6, "2001:db8::2", "2001:db8::3", R2_V6);
        assertThat(Traffic.awaitTraceroute(h1, H1_V4, R2_V4))
                .containsExactly(S1_V4, "192.0.2.2", "192.0.0.8", R2_V4);
        assertThat(Traffic.awaitTraceroute(network.node("r2"), R2_V6, H1_V6))
                .containsExactly("2001:db8::3", "2001:db8::2", S1_V6, H1_V6);
    }

    @Test
    void aTracerouteCanEndAtASwitch() {
        assertThat(Traffic.awaitTraceroute(h1, H1_V6, "2001:db8::2"))
                .containsExactly(S1_V6, "2001:db8::2");
        assertThat(Traffic.awaitTraceroute(h1, H1_V4, "192.0.2.2"))
                .containsExactly(S1_V4, "192.0.2.2");
    }

    /** A switch forgets, with its connection, that it was asked for spent packets. */
    @Test
    void aSwitchShowsInTracerouteAfterItReconnects() {
        int logStart = log().length();
        s1.reconnect();
        Wait.until(
                "a new connection",
                () -> log().substring(logStart),
                log -> log.contains("Config Reply"));

        assertThat(Traffic.awaitTraceroute(h1, H1_V6, R2_V6)).startsWith(S1_V6);
        h1.awaitPing(H1_V4, R2_V4);
    }

    @ParameterizedTest
    @CsvSource({
        NOWHERE_V4 + ", 64, Destination Net Unreachable",
        R2_V4 + ", 1, Time to live exceeded"
    })
    void errorsAreRateLimitedAndThenResume(String destination, int hopLimit, String error) {
        List<byte[]> burst =
                Collections.nCopies(1000, RawPackets.frame(h1, H1_V4, destination, hopLimit));
        long shedBefore = counter("framesShed");
        String errors = "icmp[icmptype] = icmp-unreach or icmp[icmptype] = icmp-timxceed";
        try (Tap lan = network.tap(network.link("s1", "h1"), errors)) {
            Stopwatch watch = Stopwatch.createStarted();
            Wait.until(
                    "the switch to shed some and report others",
                    () -> {
                        h1.send(1, burst);
                        return counter("framesShed");
                    },
                    shed -> shed > shedBefore && !lan.packets().isEmpty());
            h1.awaitPing(H1_V4, R2_V4);
            Wait.until(
                    "errors to resume",
                    () -> Traffic.ping(h1, "-c1 -W0.5 -t" + hopLimit, destination),
                    output -> output.contains(error));

            long allowed = ERROR_RATE * (watch.elapsed(TimeUnit.SECONDS) + 1);
            assertThat((long) lan.packets().size()).isLessThanOrEqualTo(allowed);
        }
    }

    @Test
    void whatMustStayOnItsLinkDoesNotFollowEvenADefaultRoute() {
        List<String> defaults = List.of("::/0", "0.0.0.0/0");
        Router r2 = network.router("r2");
        defaults.forEach(r2::announce);
        try (Tap onward = network.tap(network.link("s1", "s2"), RawPackets.FILTER)) {
            defaults.forEach(s1::awaitRoute);
            Stream.of("fe80::99", "ff02::1", "::1", "::").forEach(from -> send(from, R2_V6));
            Stream.of("169.254.7.7", "224.0.0.1", "127.0.0.1").forEach(from -> send(from, R2_V4));
            Stream.of("fe80::99", "ff05::1").forEach(to -> send(H1_V6, to));
            Stream.of("169.254.7.7", "239.1.1.1").forEach(to -> send(H1_V4, to));
            // These follow on the same port, so the others have had their turn when they show.
            send(H1_V6, NOWHERE_V6);
            send(H1_V4, NOWHERE_V4);

            Wait.until("the two good packets", onward::packets, seen -> seen.size() >= 2);
            assertThat(
                            onward.finish().stream()
                                    .map(line -> line.replaceAll(": .*", ""))
                                    .collect(toList()))
                    .containsExactlyInAnyOrder(
                            "IP6 " + H1_V6 + " > " + NOWHERE_V6,
                            "IP " + H1_V4 + " > " + NOWHERE_V4);
        } finally {
            defaults.forEach(r2::retract);
            defaults.forEach(s1::awaitNoRoute);
        }
    }

    private void send(String source, String destination) {
        h1.send(1, RawPackets.frame(h1, source, destination, HOP_LIMIT));
    }

    private void awaitError(
            String sender, String source, String destination, String from, String error) {
        Wait.until(
                "\"" + error + "\" from " + from,
                () -> Traffic.ping(network.node(sender), "-c1 -W10 -I " + source, destination),
                output -> output.contains("From " + from + " icmp_seq=1 " + error));
    }
}
