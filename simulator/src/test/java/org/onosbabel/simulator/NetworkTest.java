package org.onosbabel.simulator;

import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.onosbabel.simulator.Networks.router;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Seqno;
import org.onosbabel.simulator.network.Network;
import org.onosbabel.simulator.network.Packet;
import org.onosbabel.simulator.network.Router;
import org.onosbabel.simulator.scenario.Simulation;

/** That each fault really happens, without which passing the checks would mean little. */
class NetworkTest {
    private static final RouteKey LAN = RouteKey.parse("2001:db8:a::/64");
    private static final String ANNOUNCE = "0 announce a " + LAN;

    @Test
    void lostCarrierIsNoticedAtOnceAndASilentCutByItsHellos() {
        assertThat(detour("20 down a-b").lastConvergence()).isLessThan(100);
        assertThat(detour("20 cut a-b").lastConvergence()).isBetween(6000L, 10_100L);
    }

    @Test
    void aSegmentOutlivesThePortThatLeavesIt() {
        Network network = Networks.of("a-b-c");
        Networks.run(network, ANNOUNCE, "20 down b:1");
        assertThat(router(network, "b").table.rule(LAN)).isNull();
        assertThat(router(network, "c").table.rule(LAN).hops.get(0).next()).hasToString("a");
    }

    @Test
    void aPartitionPartsTheNetworkUntilItHeals() {
        Network network = Networks.of("a-b", "b-c", "c-a");
        Networks.simulation(network, ANNOUNCE, "20 partition a", "120 heal")
                .run(
                        event ->
                                assertThat(router(network, "c").table.rule(LAN) != null)
                                        .isEqualTo(event.time == 20_000));
        assertThat(router(network, "c").table.rule(LAN).hops.get(0).next()).hasToString("a");
    }

    @Test
    void lossAtAPortIsInOneDirection() {
        Network network = Networks.of("a-b");
        List<Packet> packets = Networks.deliveries(network);
        Simulation simulation = Networks.run(network, "0 loss a:1 100%");
        assertThat(packets).isNotEmpty().allMatch(packet -> packet.from.router.name.equals("b"));
        assertThat(simulation.unrest()).isEqualTo("a:1 still loses packets");
    }

    @Test
    void aRangeOfDelaysReordersPackets() {
        assertThat(sendingTimes("0 delay a-b 0.5")).isSorted();
        List<Long> times = sendingTimes("0 delay a-b 1ms 5");
        assertThat(times).isNotEqualTo(times.stream().sorted().collect(toList()));
    }

    @Test
    void aSlowSwitchDelaysTheRoutersBehindIt() {
        Simulation simulation =
                Networks.run(Networks.of("a-b", "b-c"), "10 slow b 2", "20 announce a " + LAN);
        // The next hop's rule, and then the route's.
        assertThat(simulation.lastConvergence()).isBetween(4000L, 4100L);
    }

    @Test
    void aRefusedRouteGoesNoFurther() {
        Network network = Networks.of("a-b", "b-c");
        Networks.run(network, ANNOUNCE, "0 refuse b 100%");
        assertThat(router(network, "b").table.rule(LAN)).isNull();
        assertThat(router(network, "c").routes()).isEmpty();
    }

    @Test
    void aRestartKeepsTheRulesForAWhileAndRaisesTheSeqno() {
        Network network = Networks.of("a-b");
        Router a = router(network, "a");
        List<String> states = new ArrayList<>();
        List<Integer> seqnos = new ArrayList<>();
        Networks.simulation(network, ANNOUNCE, "20 restart a 2", "21 show", "22 show", "23 show")
                .run(
                        event -> {
                            a.routes().forEach(route -> seqnos.add(route.seqno));
                            states.add(
                                    (a.speaker() != null ? "speaker " : "")
                                            + (a.isAdmitting() ? "admits " : "")
                                            + (a.table.rule(LAN) != null ? "rule" : ""));
                        });
        assertThat(states)
                .endsWith("speaker admits rule", "admits rule", "speaker ", "speaker admits rule");
        assertThat(Seqno.minus(seqnos.get(1), seqnos.get(0))).isBetween(1, 64);
    }

    private static Simulation detour(String fault) {
        Network network = Networks.of("a-b", "b-c", "c-a");
        Simulation simulation = Networks.run(network, ANNOUNCE, fault);
        assertThat(router(network, "b").table.rule(LAN).hops.get(0).next()).hasToString("c");
        return simulation;
    }

    private static List<Long> sendingTimes(String delay) {
        Network network = Networks.of("a-b");
        List<Packet> packets = Networks.deliveries(network);
        Networks.run(network, ANNOUNCE, delay, "60 delay a-b 0.5");
        return packets.stream()
                .filter(packet -> packet.from.router.name.equals("a"))
                .map(packet -> packet.sent.time)
                .collect(toList());
    }
}
