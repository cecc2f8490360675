package org.onosbabel.simulator;

import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.speaker.RouteView;
import org.onosbabel.protocol.wire.SeqnoRequest;
import org.onosbabel.protocol.wire.Tlv;
import org.onosbabel.protocol.wire.Update;
import org.onosbabel.simulator.network.Network;
import org.onosbabel.simulator.network.Observer;
import org.onosbabel.simulator.network.Packet;
import org.onosbabel.simulator.network.Port;
import org.onosbabel.simulator.network.Router;
import org.onosbabel.simulator.scenario.Event;
import org.onosbabel.simulator.scenario.ScenarioParser;
import org.onosbabel.simulator.scenario.Simulation;
import org.onosbabel.simulator.scenario.TopologyLoader;

/** The three experiments of the OMNeT++ study, each under several seeds. */
class PaperTest implements Observer {
    private static final RouteKey LAN_A = RouteKey.parse("2001:db8:a::/64");
    private static final long R1_STARTS = 10_000;
    private static final long LINK_FAILS = 40_000;

    private final Map<String, Long> adjacentAfter = new HashMap<>();
    private final List<String> repair = new ArrayList<>();
    private Network network;
    private List<String> selectedByR1;
    private List<String> spareAtR1;
    private List<String> selectedByR2;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void neighboursMeetNoLaterThanInTableTwo(long seed) {
        run(seed);
        // The fourth message completes the adjacency: 0.134 s on real routers, 0.692 s in OMNeT++.
        assertThat(adjacentAfter.get("r1:1")).isBetween(1L, 134L);
        assertThat(adjacentAfter.get("r2:1")).isBetween(1L, 134L);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void theSelectedRoutesAreThoseOfTableThree(long seed) {
        run(seed);
        assertThat(selectedByR1)
                .hasSize(8)
                .contains(
                        "2001:db8:a::/64 0 0 r1 own",
                        "2001:db8:12::/64 0 0 r1 own",
                        "2001:db8:13::/64 0 0 r1 own",
                        "2001:db8:b::/64 96 0 r2 r2",
                        "2001:db8:c::/64 96 0 r3 r3",
                        "2001:db8:d::/64 192 96 r4 r2",
                        "2001:db8:24::/64 96 0 r2 r2")
                .containsAnyOf("2001:db8:23::/64 96 0 r2 r2", "2001:db8:23::/64 96 0 r3 r3");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void theOtherFeasibleRoutesAreTheRestOfTableThree(long seed) {
        run(seed);
        assertThat(spareAtR1)
                .hasSize(5)
                .contains(
                        "2001:db8:12::/64 96 0 r2 r2",
                        "2001:db8:12::/64 192 96 r2 r3",
                        "2001:db8:13::/64 96 0 r3 r3",
                        "2001:db8:13::/64 192 96 r3 r2")
                .containsAnyOf("2001:db8:23::/64 96 0 r2 r2", "2001:db8:23::/64 96 0 r3 r3");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void aLinkFailureIsRepairedInTheOrderOfTableFour(long seed) {
        run(seed);
        assertThat(repair)
                .startsWith("request r2 r3", "request r3 r1", "update r1 r3", "update r3 r2");
        assertThat(selectedByR2).contains("2001:db8:a::/64 96 0 r1 r1");
        assertThat(selected("r2")).contains("2001:db8:a::/64 192 96 r1 r3");
    }

    private void run(long seed) {
        network = TopologyLoader.load(Networks.PAPER, seed);
        network.observe(this);
        new Simulation(network, ScenarioParser.read(Networks.PAPER_SCENARIO, network))
                .run(
                        event -> {
                            if (event.text.equals(Event.SHOW)) {
                                selectedByR1 = selected("r1");
                                spareAtR1 =
                                        routes("r1", route -> route.feasible && !route.selected);
                                selectedByR2 = selected("r2");
                            }
                        });
    }

    @Override
    public void adjacencyChanged(Port port, Address neighbour, boolean up) {
        if (up) {
            adjacentAfter.putIfAbsent(port.toString(), network.now() - R1_STARTS);
        }
    }

    @Override
    public void delivered(Packet packet, Port to) {
        if (packet.sent.time < LINK_FAILS) {
            return;
        }
        for (Tlv tlv : packet.tlvs()) {
            String ends = packet.from.router + " " + to.router;
            if (tlv instanceof SeqnoRequest && ((SeqnoRequest) tlv).key.equals(LAN_A)) {
                repair.add("request " + ends);
            } else if (tlv instanceof Update
                    && ((Update) tlv).key.equals(LAN_A)
                    && !((Update) tlv).isRetraction()) {
                repair.add("update " + ends);
            }
        }
    }

    private List<String> selected(String name) {
        return routes(name, route -> route.selected);
    }

    /** Prefix, metric, advertised metric, origin and next hop, as the table has them. */
    private List<String> routes(String name, Predicate<RouteView> wanted) {
        Router router = Networks.router(network, name);
        return router.routes().stream()
                .filter(wanted)
                .map(route -> describe(router, route))
                .collect(toList());
    }

    private String describe(Router router, RouteView route) {
        Router origin =
                network.routers().stream()
                        .filter(each -> each.id.equals(route.routerId))
                        .findFirst()
                        .orElseThrow();
        Object via =
                route.nextHop == null
                        ? "own"
                        : router.port(route.nextHop.interfaceId())
                                .resolve(route.nextHop.address())
                                .router;
        return String.format(
                "%s %d %d %s %s", route.key, route.metric, route.advertisedMetric, origin, via);
    }
}
