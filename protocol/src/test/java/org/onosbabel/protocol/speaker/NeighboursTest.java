package org.onosbabel.protocol.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Seqno;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Ack;
import org.onosbabel.protocol.wire.AckRequest;
import org.onosbabel.protocol.wire.Hello;
import org.onosbabel.protocol.wire.Hex;
import org.onosbabel.protocol.wire.Ihu;
import org.onosbabel.protocol.wire.RouteRequest;
import org.onosbabel.protocol.wire.Update;
import org.onosbabel.protocol.wire.WildcardRetraction;
import org.onosbabel.protocol.wire.Wire;

class NeighboursTest extends SpeakerFixture {
    @Test
    void aNewInterfaceSpeaksAtOnceAndThenEveryInterval() {
        run(10_000);
        addInterface(1, DEFAULTS);
        speaker.removeInterface(1);
        sent.clear();
        addInterface(1, DEFAULTS);
        run(100_000);

        assertThat(sent.get(0).time).isEqualTo(10_000);
        assertThat(sent.get(0).tlvs)
                .extracting(Object::getClass)
                .containsExactly(Hello.class, WildcardRetraction.class, RouteRequest.class);
        assertThat(gaps(times(Hello.class)))
                .hasSizeGreaterThan(24)
                .allMatch(gap -> gap >= 3000 && gap < 4000);
        assertThat(Set.copyOf(gaps(times(Hello.class)))).hasSizeGreaterThan(10);
    }

    @Test
    void aLinkIsUpWithTwoHellosOutOfThreeAndAnIhu() {
        addInterface(1, DEFAULTS);
        Peer a = new Peer(1);
        a.send(new Hello(false, 1, 400));
        run(100);
        assertThat(a.got(Hello.class)).as("two early Hellos greet it").hasSize(3);
        assertThat(a.got(Ihu.class)).allMatch(ihu -> ihu.rxcost == INFINITY);

        sent.clear();
        a.send(new Hello(false, 3, 400), new Ihu(Address.parse("fe80::99"), 96, 1200));
        run(0);
        assertThat(a.got(Ihu.class))
                .extracting(Ihu::toString)
                .containsExactly("ihu fe80::100 rxcost 96 interval 1200");
        assertThat(node.up).as("the IHU was for another").isEmpty();

        a.send(new Ihu(null, 96, 1200));
        run(0);
        assertThat(node.up).containsExactly(a.address);
        assertThat(a.got(RouteRequest.class)).containsExactly(RouteRequest.WILDCARD);
    }

    @Test
    void oneLostHelloIsForgivenAndTwoAreNot() {
        Peer a = neighbour(1);
        a.hello();
        a.helloTimer.cancel();

        run(9_999);
        assertThat(node.up).containsExactly(a.address);
        run(1);
        assertThat(node.up).isEmpty();
        assertThat(a.got(Ihu.class)).last().matches(ihu -> ihu.rxcost == INFINITY);
    }

    @Test
    void aSilentNeighbourIsForgotten() {
        Peer a = neighbour(1);
        a.announce(P, 1, 0);
        a.helloTimer.cancel();
        run(70_000);
        sent.clear();
        run(20_000);

        assertThat(a.got(Ihu.class)).isEmpty();
        assertThat(node.watched).isEmpty();
    }

    @Test
    void aLinkGoesDownWhenItsIhusStop() {
        Peer a = neighbour(1);
        a.hello();
        a.helloTimer.cancel();
        for (int second = 4; second <= 44; second += 4) {
            assertThat(node.up).containsExactly(a.address);
            run(4000);
            a.send(new Hello(false, a.helloSeqno++, 400));
        }

        assertThat(node.up).isEmpty();
    }

    @Test
    void ihusGoWithEveryThirdHello() {
        Peer a = neighbour(1);
        run(120_000);

        assertThat(gaps(times(Ihu.class)))
                .isNotEmpty()
                .allMatch(gap -> gap >= 9000 && gap < 12_000);
        assertThat(a.got(Ihu.class)).allMatch(ihu -> ihu.interval == 1200);
    }

    @Test
    void aLongerIntervalThatWeDidNotNoticeUndoesTheMisses() {
        Peer a = neighbour(1);
        a.hello();
        a.helloTimer.cancel();
        run(15_000);
        assertThat(node.up).isEmpty();

        a.hello();

        assertThat(node.up).containsExactly(a.address);
    }

    @Test
    void unicastHellosHaveAHistoryOfTheirOwn() {
        Peer a = neighbour(1);
        a.announce(P, 1, 0);
        a.send(new Hello(true, 40_000, 0));
        run(1000);

        assertThat(node.table).containsEntry(P, a.via());
    }

    @Test
    void aRestartedNeighbourLosesItsRoutes() {
        Peer a = neighbour(1);
        a.announce(P, 1, 0);
        a.helloSeqno += 1000;
        a.hello();
        a.hello();
        run(200);

        assertThat(node.up).containsExactly(a.address);
        assertThat(node.table).isEmpty();
    }

    @Test
    void aWirelessLinkCostsMoreWhenItLosesHellos() {
        Peer a = neighbour(1, InterfaceOptions.builder().type(LinkType.WIRELESS).build());
        a.announce(P, 1, 0);
        assertThat(a.heard(P)).as("and has no split horizon").containsExactly("1/256");

        a.helloSeqno += 3;
        a.hello();
        run(200);

        assertThat(a.heard(P)).endsWith("1/512");
    }

    @Test
    void aChangedIntervalIsAnnouncedAtOnceAndTheLinkStaysUp() {
        Peer a = neighbour(1);
        addInterface(1, InterfaceOptions.builder().helloInterval(1000).rxcost(200).build());
        run(0);

        assertThat(a.got(Hello.class)).extracting(hello -> hello.interval).containsExactly(1000);
        assertThat(a.got(Ihu.class)).last().hasToString("ihu fe80::100 rxcost 200 interval 3000");
        assertThat(node.up).containsExactly(a.address);
    }

    @Test
    void stoppingRetractsEverythingAndLeavesNoTimer() {
        Peer a = neighbour(1);
        a.announce(P, 1, 0);
        a.helloTimer.cancel();
        sent.clear();

        speaker.stop();

        assertThat(sent.get(0).tlvs)
                .extracting(tlv -> tlv.toString().replaceAll("hello \\d+", "hello"))
                .containsExactly(
                        "retract any", "ihu any rxcost 65535 interval 1200", "hello interval 10");
        assertThat(timers.nextDeadline()).isEqualTo(Timers.NEVER);
    }

    @Test
    void badInputIsCountedAndTheRestOfThePacketIsUsed() {
        Peer a = neighbour(1);
        speaker.receive(
                1,
                a.address,
                Wire.MULTICAST_GROUP,
                Unpooled.wrappedBuffer(new byte[] {1, 2, 3, 4}));
        speaker.receive(
                1,
                Address.parse("2001:db8::1"),
                Wire.MULTICAST_GROUP,
                Unpooled.wrappedBuffer(Hex.packet("0902 0000")));
        a.send("0401 00 c800 0206 0000 1234 0032");
        run(0);

        assertThat(count(SpeakerCounter.PACKETS_MALFORMED)).isEqualTo(2);
        assertThat(count(SpeakerCounter.TLVS_MALFORMED)).isEqualTo(1);
        assertThat(count(SpeakerCounter.TLVS_IGNORED)).isEqualTo(1);
        assertThat(a.got(Ack.class)).extracting(ack -> ack.opaque).containsExactly(0x1234);
        assertThat(sent).extracting(packet -> packet.destination).containsExactly(a.address);
    }

    @Test
    void aCrowdOfNewAddressesHarmsNoNeighbour() {
        Peer a = neighbour(1);
        speaker.originate(P, 0, Forwarding.DROP);
        for (int i = 0; i < 3000; i++) {
            helloFrom(i, "0406 0000 0001 ffff");
            run(20);
        }

        assertThat(node.up).containsExactly(a.address);
        assertThat(a.heard(P)).hasSizeGreaterThan(3);
        assertThat(sent.size() / 60).as("packets a second").isLessThan(100);
    }

    @Test
    void aFullNeighbourTableRefusesNewcomers() {
        neighbour(1);
        for (int i = 0; i < 300; i++) {
            helloFrom(i, "0406 0000 0001 0190 0406 0000 0002 0190");
        }

        assertThat(count(SpeakerCounter.NEIGHBOURS_REFUSED)).isEqualTo(300 - 255);
    }

    @Test
    void kOutOfJCanBeSet() {
        Peer a = neighbour(1, InterfaceOptions.builder().hellosNeeded(3).hellosCounted(6).build());
        assertThat(node.up).isEmpty();
        a.hello();
        a.helloTimer.cancel();

        run(17_999);
        assertThat(node.up).containsExactly(a.address);
        run(1);
        assertThat(node.up).isEmpty();
    }

    @Test
    void unicastHellosAloneKeepAWiredLinkUp() {
        addInterface(1, DEFAULTS);
        Peer a = new Peer(1);
        a.send(new Hello(true, 1, 400));
        a.send(new Hello(true, 2, 400), new Ihu(null, 96, 1200));

        assertThat(node.up).containsExactly(a.address);
    }

    @Test
    void anUnscheduledHelloCountsButPromisesNothing() {
        Peer a = neighbour(1);
        a.hello();
        a.helloTimer.cancel();
        run(5000);
        a.send(new Hello(false, a.helloSeqno, 0));

        run(4999);
        assertThat(node.up).containsExactly(a.address);
        run(1);
        assertThat(node.up).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1000, 96", "300000000, 96", "-1000000, 96", "1000000, 246"})
    void onlyASensibleTimestampYieldsARoundTripTime(long age, int metric) {
        Peer a = neighbour(1, InterfaceOptions.builder().timestamps(true).build());
        long origin = (1000 * timers.now() - age) & 0xffff_ffffL;
        a.send(new Hello(false, a.helloSeqno++, 400, 5), new Ihu(null, 96, 1200, origin, 5));
        a.announce(P, 7, 0);

        assertThat(speaker.routes()).extracting(route -> route.metric).containsExactly(metric);
    }

    @ParameterizedTest
    @CsvSource({"1001000, 221", "60000000, 246"})
    void aHelloHeldForLongerThanItWasAwayYieldsNoRoundTripTime(long held, int metric) {
        Peer a =
                neighbour(
                        1,
                        InterfaceOptions.builder()
                                .timestamps(true)
                                .rttMinMillis(0)
                                .rttMaxMillis(1000)
                                .build());
        long origin = 1000 * timers.now() - 1_000_000;
        a.send(new Hello(false, a.helloSeqno++, 400, 0), new Ihu(null, 96, 1200, origin, 0));
        a.send(new Hello(false, a.helloSeqno++, 400, held), new Ihu(null, 96, 1200, origin, 0));
        a.announce(P, 7, 0);

        assertThat(speaker.routes()).extracting(route -> route.metric).containsExactly(metric);
    }

    @Test
    void aTimestampedHelloIsEchoedAndOnlyAnIhuBesideOneIsMeasured() {
        Peer a = neighbour(1, InterfaceOptions.builder().timestamps(true).build());
        long now = 1000 * timers.now();
        a.helloTimer.cancel();
        a.send(new Hello(false, a.helloSeqno++, 2000, 5));
        a.send(new Ihu(null, 96, 1200, now - 1_000_000, 5));
        a.announce(P, 7, 0);
        run(12_000);

        assertThat(speaker.routes()).extracting(route -> route.metric).containsExactly(96);
        assertThat(a.got(Ihu.class))
                .extracting(ihu -> List.of(ihu.originTimestamp, ihu.receiveTimestamp))
                .containsOnly(List.of(5L, now));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachHelloIsMulticastAloneInItsPacketWithTheNextSeqno(boolean timestamps) {
        addInterface(1, InterfaceOptions.builder().helloInterval(1).timestamps(timestamps).build());
        Peer a = new Peer(1);
        a.hello();
        run(660_000);

        List<Hello> hellos = a.got(Hello.class);
        assertThat(hellos).hasSizeGreaterThan(65_536).hasSameSizeAs(times(Hello.class));
        assertThat(
                        IntStream.range(1, hellos.size())
                                .map(i -> Seqno.minus(hellos.get(i).seqno, hellos.get(i - 1).seqno))
                                .distinct())
                .containsExactly(1);
        assertThat(sent)
                .filteredOn(packet -> packet.tlvs.stream().anyMatch(Hello.class::isInstance))
                .allMatch(packet -> packet.destination.equals(Wire.MULTICAST_GROUP));
    }

    @Test
    void aNeighboursHelloSeqnoMayWrap() {
        addInterface(1, DEFAULTS);
        Peer a = new Peer(1);
        a.helloSeqno = 65_532;
        a.hello();
        a.hello();
        a.announce(P, 7, 0);
        run(30_000);

        assertThat(node.writes).containsExactly(P + " " + a.via());
    }

    @Test
    void aTxcostOfZeroStillAddsToTheMetric() {
        Peer a = neighbour(1);
        a.send(new Ihu(null, 0, 1200));
        a.announce(P, 7, 10);

        assertThat(speaker.routes()).extracting(route -> route.metric).containsExactly(11);
    }

    @Test
    void aPacketOfTheLargestMtuIsReadToItsEnd() {
        Peer a = neighbour(1);
        a.send("00".repeat(InterfaceOptions.MAX_MTU - 28 - 4 - 8) + "0206 0000 1234 0032");
        run(0);

        assertThat(a.got(Ack.class)).extracting(ack -> ack.opaque).containsExactly(0x1234);
    }

    @Test
    void byDefaultUpdatesGoOverIpv6EverySixteenSecondsAndAskForNoAcknowledgment() {
        Peer a = neighbour(1);
        speaker.originate(RouteKey.parse("10.0.1.0/24"), 0, Forwarding.DROP);
        run(100_000);

        assertThat(gaps(times(Update.class))).hasSizeGreaterThan(5).allMatch(gap -> gap < 16_000);
        assertThat(a.got(Update.class)).allMatch(update -> update.interval == 1600);
        assertThat(a.got(AckRequest.class)).isEmpty();
        assertThat(sent).allMatch(packet -> packet.destination.equals(Wire.MULTICAST_GROUP));
    }

    private void helloFrom(int stranger, String hex) {
        speaker.receive(
                1,
                Address.linkLocal(0x10000 + stranger),
                Wire.MULTICAST_GROUP,
                Unpooled.wrappedBuffer(Hex.packet(hex)));
    }
}
