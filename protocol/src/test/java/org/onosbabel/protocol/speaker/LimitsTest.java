package org.onosbabel.protocol.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.wire.Ack;
import org.onosbabel.protocol.wire.AckRequest;
import org.onosbabel.protocol.wire.RouteRequest;
import org.onosbabel.protocol.wire.SeqnoRequest;
import org.onosbabel.protocol.wire.Update;

class LimitsTest extends SpeakerFixture {
    private static final Limits SMALL =
            Limits.NONE
                    .with(Limit.ROUTES_PER_NEIGHBOUR, 4)
                    .with(Limit.ROUTES_PER_PORT, 6)
                    .with(Limit.ROUTES_PER_SWITCH, 10);

    /** Longer than a feasibility distance lasts. */
    private static final long FORGOTTEN = 300_000;

    private final Peer a = neighbour(1);
    private final Peer b = neighbour(2);

    @BeforeEach
    void limit() {
        speaker.setLimits(SMALL);
    }

    private static RouteKey key(int number) {
        return RouteKey.parse(String.format("2001:db8:%x::/48", number));
    }

    private void announce(Peer peer, int first, int count, int metric) {
        IntStream.range(first, first + count).forEach(i -> peer.announce(key(i), 1, metric));
    }

    private long routesVia(Peer peer) {
        return node.table.values().stream().filter(peer.via()::equals).count();
    }

    @Test
    void aNeighbourAtItsLimitStillRefreshesAndRetractsAndLeavesRoom() {
        announce(a, 0, 7, 0);
        assertThat(routesVia(a)).isEqualTo(4);
        assertThat(count(SpeakerCounter.ROUTES_OVER_LIMIT)).isEqualTo(3);

        for (int i = 0; i < 10; i++) {
            run(10_000);
            announce(a, 0, 4, 0);
        }
        assertThat(routesVia(a)).isEqualTo(4);
        assertThat(count(SpeakerCounter.ROUTES_OVER_LIMIT)).isEqualTo(3);

        a.announce(key(0), 1, INFINITY);
        a.announce(key(6), 1, 0);
        announce(b, 100, 4, 0);
        assertThat(node.table).doesNotContainKey(key(0)).containsEntry(key(6), a.via());
        assertThat(routesVia(b)).isEqualTo(4);
    }

    @Test
    void manyNeighboursOnAPortShareItsLimit() {
        announce(a, 0, 4, 0);
        Peer second = neighbour(1);
        announce(second, 10, 4, 0);
        announce(b, 100, 4, 0);

        assertThat(routesVia(second)).isEqualTo(2);
        assertThat(routesVia(b)).isEqualTo(4);
    }

    @Test
    void aFullSwitchTakesOnlyItsOwnRoutesAndThoseThatItHadLately() {
        Peer c = neighbour(3);
        announce(a, 0, 4, 0);
        announce(b, 10, 4, 0);
        announce(c, 20, 4, 0);
        assertThat(routesVia(c)).isEqualTo(2);

        speaker.originate(key(99), 0, Forwarding.DROP);
        a.announce(key(0), 1, INFINITY);
        c.announce(key(23), 1, 0);
        c.announce(key(0), 2, 0);
        assertThat(node.table).doesNotContainKey(key(23)).containsEntry(key(0), c.via());
        assertThat(a.heard(key(99))).contains("65535/0");
    }

    @Test
    void lingeringDestinationsCountAgainstThePortThatLedThereUntilTheyGo() {
        for (int i = 0; i < 20; i++) {
            a.announce(key(i), 1, 0);
            b.announce(key(i), 1, i < 6 ? 500 : INFINITY); // An echo, which goes last.
            a.announce(key(i), 1, INFINITY);
            b.announce(key(i), 1, INFINITY);
        }
        assertThat(speaker.inspector().keys()).hasSize(6);

        announce(b, 100, 4, 0);
        a.announce(key(3), 2, 0);
        assertThat(routesVia(b)).isEqualTo(4);
        assertThat(node.table).containsEntry(key(3), a.via());

        run(FORGOTTEN);
        announce(a, 50, 4, 0);
        assertThat(routesVia(a)).isEqualTo(4);
    }

    @Test
    void aPortThatFlapsStillPaysForWhatItLeft() {
        for (int round = 0; round < 4; round++) {
            announce(neighbour(3), 10 * round, 4, 0);
            speaker.removeInterface(3);
            run(200);
        }
        assertThat(speaker.inspector().keys()).hasSize(6);
    }

    @Test
    void afterAnyHistoryTheRoomIsExactlyWhatItWas() {
        Random random = new Random(1);
        Peer[] all = {a, b, neighbour(1), neighbour(3)};
        for (int i = 0; i < 2000; i++) {
            RouteKey key = key(random.nextInt(14));
            Peer peer = all[random.nextInt(all.length)];
            int choice = random.nextInt(20);
            if (choice == 0) {
                speaker.originate(key, 0, Forwarding.DROP);
            } else if (choice < 4) {
                speaker.withdraw(key);
            } else {
                peer.send(peer.update(key, i / 50, choice < 12 ? INFINITY : random.nextInt(500)));
            }
            run(random.nextInt(100) == 0 ? 100_000 : random.nextInt(10));
            sent.clear();
        }
        IntStream.range(0, 14).forEach(i -> speaker.withdraw(key(i)));
        run(FORGOTTEN);
        assertThat(speaker.inspector().keys()).isEmpty();

        announce(all[0], 100, 9, 0);
        announce(all[2], 200, 9, 0);
        announce(all[3], 300, 3, 0);
        announce(all[1], 400, 9, 0);
        assertThat(all).extracting(this::routesVia).containsExactly(4L, 1L, 2L, 3L);
    }

    @Test
    void aLowerLimitDropsNothingAndAHigherOneAsksForWhatWasRefused() {
        announce(a, 0, 5, 0);
        sent.clear();
        speaker.setLimits(SMALL.with(Limit.ROUTES_PER_NEIGHBOUR, 5));
        run(200);
        assertThat(a.got(RouteRequest.class)).hasSize(1);
        assertThat(b.got(RouteRequest.class)).isEmpty();
        announce(a, 0, 5, 0);

        speaker.setLimits(SMALL.with(Limit.ROUTES_PER_NEIGHBOUR, 1));
        announce(a, 0, 6, 0);
        assertThat(routesVia(a)).isEqualTo(5);
    }

    @Test
    void nextHopsAreLimitedAndARouteThatMovesPastTheLimitIsLost() {
        speaker.setLimits(
                Limits.NONE
                        .with(Limit.NEXT_HOPS_PER_NEIGHBOUR, 3)
                        .with(Limit.NEXT_HOPS_PER_PORT, 5));
        Peer second = neighbour(1);
        for (int i = 0; i < 20; i++) {
            (i < 10 ? a : second).send(viaThirdParty(i, i));
            run(200);
        }
        assertThat(node.table.keySet()).containsOnly(key(0), key(1), key(2), key(10), key(11));
        assertThat(node.watched).hasSize(5);

        a.send(viaThirdParty(0, 30));
        b.announce(key(40), 1, 0);
        a.send(viaThirdParty(5, 5));
        run(200);
        assertThat(node.table).doesNotContainKey(key(0)).containsKeys(key(40), key(5));
    }

    private static Update viaThirdParty(int key, int nextHop) {
        return new Update(key(key), ORIGIN, 1, 0, 1600, Address.linkLocal(0x900 + nextHop));
    }

    @Test
    void onePortCannotTakeAllTheOriginsThatACheckpointHolds() {
        speaker.setLimits(Limits.NONE);
        speaker.succeed(
                Checkpoint.EMPTY, (checkpoint, stored) -> timers.create(stored).setAfter(5));
        node.wire = packet -> {};
        for (int i = 0; i < 17_000; i++) {
            a.send(new Update(key(0x100 + i), RouterId.of(0x1000 + i), 1, 0, 1600, a.address));
        }
        b.announce(P, 1, 0);
        assertThat(routesVia(a)).isEqualTo(12_288);
        assertThat(count(SpeakerCounter.ROUTES_OVER_LIMIT)).isEqualTo(17_000 - 12_288);
        assertThat(routesVia(b)).isOne();

        run(2 * FORGOTTEN);
        a.send(new Update(key(2), RouterId.of(9), 1, 0, 1600, a.address));
        run(200);
        assertThat(routesVia(a)).isOne();
    }

    @Test
    void aSwitchThatIsFullOfOriginsStillTakesRoutesFromThose() {
        speaker.setLimits(Limits.NONE.with(Limit.ORIGINS_PER_SWITCH, 1));
        speaker.succeed(
                Checkpoint.EMPTY, (checkpoint, stored) -> timers.create(stored).setAfter(5));
        a.announce(P, 1, 0);
        b.announce(key(3), 1, 0);
        b.send(new Update(key(2), RouterId.of(9), 1, 0, 1600, b.address));
        run(200);
        assertThat(routesVia(b)).isOne();
        assertThat(count(SpeakerCounter.ROUTES_OVER_LIMIT)).isOne();

        speaker.setLimits(Limits.NONE);
        run(200);
        assertThat(routesVia(b)).isEqualTo(2);
    }

    @Test
    void theLimitOnNeighboursChangesLive() {
        speaker.setLimits(SMALL.with(Limit.NEIGHBOURS_PER_PORT, 1));
        Peer second = neighbour(1);
        assertThat(node.up).containsOnly(a.address, b.address);
        assertThat(count(SpeakerCounter.NEIGHBOURS_REFUSED)).isEqualTo(2);

        speaker.setLimits(SMALL);
        run(10_000);
        assertThat(node.up).contains(second.address);
    }

    @Test
    void forwardedRequestsCountAgainstTheirOwnPortUntilAnsweredOrSpent() {
        speaker.setLimits(SMALL.with(Limit.REQUESTS_PER_PORT, 2));
        Peer c = neighbour(3);
        announce(b, 0, 4, 0);
        IntStream.range(0, 4).forEach(i -> a.send(new SeqnoRequest(key(i), ORIGIN, 2, 9)));
        c.send(new SeqnoRequest(key(3), ORIGIN, 2, 9));
        run(200);
        assertThat(b.got(SeqnoRequest.class))
                .extracting(request -> request.key)
                .containsExactly(key(0), key(1), key(3));
        assertThat(count(SpeakerCounter.REQUESTS_OVER_LIMIT)).isEqualTo(2);

        b.announce(key(0), 2, 0);
        run(9000);
        sent.clear();
        IntStream.range(0, 4).forEach(i -> a.send(new SeqnoRequest(key(i), ORIGIN, 3, 9)));
        run(200);
        assertThat(b.got(SeqnoRequest.class)).hasSize(2);
    }

    @Test
    void aRequestOfOurOwnThatFoundNoRoomGoesWithTheRoutesNextUpdate() {
        speaker.setLimits(SMALL.with(Limit.REQUESTS_PER_PORT, 1));
        announce(a, 0, 2, 0);
        announce(b, 0, 2, 500);
        announce(a, 0, 2, INFINITY);
        assertThat(b.got(SeqnoRequest.class)).extracting(each -> each.key).containsOnly(key(0));

        b.announce(key(0), 2, 500);
        b.announce(key(1), 1, 500);
        assertThat(b.got(SeqnoRequest.class)).extracting(each -> each.key).contains(key(1));
    }

    @Test
    void requestsForwardedToANeighbourLeaveRoomForOurAcknowledgments() {
        b.announce(P, 1, 0);
        IntStream.range(2, 6000).forEach(seqno -> a.send(new SeqnoRequest(P, ORIGIN, seqno, 9)));
        b.send(new AckRequest(7, 100));
        run(20);

        assertThat(b.got(Ack.class)).hasSize(1);
        assertThat(count(SpeakerCounter.REPLIES_SHED)).isPositive();
    }
}
