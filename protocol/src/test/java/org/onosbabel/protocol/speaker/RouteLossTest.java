package org.onosbabel.protocol.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.policy.FilterRule;
import org.onosbabel.protocol.policy.Filters;
import org.onosbabel.protocol.policy.PrefixRange;
import org.onosbabel.protocol.wire.Hello;
import org.onosbabel.protocol.wire.Ihu;
import org.onosbabel.protocol.wire.SeqnoRequest;
import org.onosbabel.protocol.wire.Update;
import org.onosbabel.protocol.wire.WildcardRetraction;

/** However a route is lost or made dearer, the same must follow. */
class RouteLossTest extends SpeakerFixture {
    private static final RouteKey DEFAULT = RouteKey.parse("::/0");

    /** With no feasible route to move to, these are no loss: see RequestsTest. */
    private static final String IGNORED_WHEN_ALONE = "UNFEASIBLE_.*";

    enum Loss {
        RETRACTION,
        WILDCARD_RETRACTION,
        EXPIRY,
        UNFEASIBLE_UPDATE,
        UNFEASIBLE_SEQNO,
        MISSED_HELLOS,
        MISSED_IHUS,
        INFINITE_TXCOST,
        RESTART,
        INTERFACE,
        NEXT_HOP,
        FILTER
    }

    private final Peer a = neighbour(1);
    private final Peer b = neighbour(2);

    /** Runs until the switch has stopped forwarding through the first neighbour. */
    private void lose(Loss cause) {
        start(cause);
        for (int i = 0; i < 600 && a.via().equals(node.table.get(P)); i++) {
            run(100);
        }
    }

    private void start(Loss cause) {
        switch (cause) {
            case RETRACTION:
                a.send(a.update(P, 7, INFINITY));
                break;
            case WILDCARD_RETRACTION:
                a.send(new WildcardRetraction(7, 1600));
                break;
            case EXPIRY:
                a.send(a.update(P, 7, 0));
                break;
            case UNFEASIBLE_UPDATE:
                a.send(a.update(P, 7, 96));
                break;
            case UNFEASIBLE_SEQNO:
                a.send(a.update(P, 6, 0));
                break;
            case MISSED_HELLOS:
                a.helloTimer.cancel();
                break;
            case MISSED_IHUS:
                a.hello();
                a.send(new Ihu(null, 96, 10));
                break;
            case INFINITE_TXCOST:
                a.rxcost = INFINITY;
                break;
            case RESTART:
                a.helloSeqno += 1000;
                break;
            case INTERFACE:
                speaker.removeInterface(1);
                break;
            case NEXT_HOP:
                speaker.setReachable(a.via().nextHop(), false);
                break;
            case FILTER:
                FilterRule deny =
                        new FilterRule(
                                PrefixRange.ANY,
                                PrefixRange.ANY,
                                id -> id == 1,
                                null,
                                null,
                                INFINITY);
                speaker.setFilters(new Filters(List.of(deny), List.of(), List.of()));
                break;
            default:
                throw new AssertionError(cause);
        }
    }

    private void offer(RouteKey key, int metric) {
        b.send(new Update(key, ORIGIN, 7, metric, Update.NOT_REPEATED, b.address));
        a.send(new Update(P, ORIGIN, 7, 0, Update.NOT_REPEATED, a.address));
        run(200);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = IGNORED_WHEN_ALONE)
    void withNoOtherRouteThePrefixIsRetractedAndHeld(Loss cause) {
        b.acknowledges = false;
        offer(DEFAULT, 0);
        lose(cause);

        assertThat(b.heard(P)).endsWith("retracted");
        assertThat(node.table).isEqualTo(Map.of(P, Forwarding.DROP, DEFAULT, b.via()));
    }

    @ParameterizedTest
    @EnumSource(Loss.class)
    void aFeasibleRouteTakesOverInOneWrite(Loss cause) {
        a.announce(P, 7, 0);
        offer(P, 50);
        lose(cause);

        assertThat(node.writes).containsExactly(P + " " + a.via(), P + " " + b.via());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = IGNORED_WHEN_ALONE)
    void anUnfeasibleRouteIsAskedAlongAndNotUsed(Loss cause) {
        a.announce(P, 7, 0);
        offer(P, 200);
        lose(cause);

        assertThat(b.got(SeqnoRequest.class))
                .extracting(request -> request.routerId.value() + " " + request.seqno)
                .containsExactly("170 8");
        assertThat(node.table).doesNotContainValue(b.via());
    }

    @Test
    void aRouteOfOurOwnThatIsWithdrawnIsRetractedAndHeld() {
        b.acknowledges = false;
        speaker.originate(P, 0, Forwarding.connected(9));
        run(200);
        speaker.withdraw(P);
        run(200);

        assertThat(b.heard(P)).containsExactly("65535/0", "retracted");
        assertThat(node.table).containsEntry(P, Forwarding.DROP);
    }

    @Test
    void withdrawingOneOfOurRoutesInstallsItsOwnReplacementAndNoOther() {
        List<RouteKey> keys = List.of(DEFAULT, P, RouteKey.parse(P + " from 2001:db8:2::/48"));
        keys.forEach(key -> speaker.originate(key, 0, Forwarding.connected(9)));
        keys.forEach(key -> (key.equals(P) ? a : b).announce(key, 7, 0));
        node.writes.clear();
        speaker.withdraw(P);

        assertThat(node.writes).containsExactly(P + " " + a.via());
    }

    @Test
    void lostHellosMoveARouteOffAWirelessLink() {
        addInterface(1, InterfaceOptions.builder().type(LinkType.WIRELESS).hysteresis(0).build());
        a.announce(P, 7, 0);
        b.announce(P, 7, 200);
        a.helloSeqno += 3;
        a.hello();

        assertThat(node.writes).containsExactly(P + " " + a.via(), P + " " + b.via());
    }

    @Test
    void aLongRoundTripMovesARoute() {
        addInterface(1, InterfaceOptions.builder().timestamps(true).build());
        a.announce(P, 7, 0);
        b.announce(P, 7, 50);
        long origin = 1000 * timers.now() - 500_000;
        a.send(new Hello(false, a.helloSeqno++, 400, 5), new Ihu(null, 96, 1200, origin, 5));
        run(6000);

        assertThat(node.writes).containsExactly(P + " " + a.via(), P + " " + b.via());
    }
}
