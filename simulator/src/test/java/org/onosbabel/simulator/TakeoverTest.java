package org.onosbabel.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.speaker.Forwarding;
import org.onosbabel.protocol.wire.SeqnoRequest;
import org.onosbabel.protocol.wire.WildcardRetraction;
import org.onosbabel.simulator.network.Network;
import org.onosbabel.simulator.network.Observer;
import org.onosbabel.simulator.network.Packet;
import org.onosbabel.simulator.network.Port;
import org.onosbabel.simulator.network.Router;
import org.onosbabel.simulator.network.Rule;
import org.onosbabel.simulator.scenario.Simulation;

/** A change of master, as the rest of the network sees it. */
class TakeoverTest {
    private static final RouteKey LAN = RouteKey.parse("2001:db8:a::/64");
    private static final RouteKey OTHER = RouteKey.parse("2001:db8:b::/64");
    private static final long SETTLED = 60_000;

    private final Network network = Networks.of("a-b", "a-c", "b-d", "c-d", "d-e");
    private final List<String> changes = new ArrayList<>();
    private final Map<Router, Forwarding> rules = new HashMap<>();

    TakeoverTest() {
        network.observe(
                new Observer() {
                    @Override
                    public void adjacencyChanged(Port port, Address neighbour, boolean up) {
                        note(port + (up ? " up" : " down"));
                    }

                    @Override
                    public void ruleChanged(Router router, RouteKey key) {
                        Rule rule = router.table.rule(LAN);
                        Forwarding now = rule == null ? Forwarding.NONE : rule.forwarding;
                        if (!now.equals(rules.put(router, now))) {
                            note(router + " " + now.kind());
                        }
                    }

                    @Override
                    public void sent(Packet packet) {
                        packet.tlvs().stream()
                                .filter(
                                        tlv ->
                                                tlv instanceof SeqnoRequest
                                                        || tlv instanceof WildcardRetraction)
                                .forEach(tlv -> note(packet.from + " " + tlv));
                    }
                });
    }

    private void note(String change) {
        if (network.now() >= SETTLED) {
            changes.add(change);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "takeover a 5",
                "takeover b 5",
                "takeover d 5",
                "takeover * 5",
                "handover d 10ms",
                "handover * 10ms"
            })
    void noRuleOrAdjacencyChanges(String event) {
        Networks.run(network, "0 announce a " + LAN, "60 " + event, "66 " + event, "300 show");

        assertThat(changes).isEmpty();
        assertThat(Networks.router(network, "d").table.rule(LAN).forwarding.backups()).hasSize(1);
    }

    @Test
    void whatChangedWithNoMasterIsCaughtUpWithAtOnce() {
        Simulation run =
                Networks.run(
                        network,
                        "0 announce a " + LAN,
                        "60 takeover d 5",
                        "61 withdraw a " + LAN,
                        "61 announce a " + OTHER);

        Router e = Networks.router(network, "e");
        assertThat(e.table.rule(LAN)).isNull();
        assertThat(e.table.rule(OTHER)).isNotNull();
        assertThat(run.lastConvergence()).isLessThan(7000);
        assertThat(changes).noneMatch(change -> change.endsWith(" down"));
    }

    @Test
    void aNextHopThatTheSwitchNeverHadIsTakenAfterAFewRequests() {
        Network ring = Networks.of("a-b", "b-c", "c-d", "d-e", "e-a");

        Simulation run =
                Networks.run(ring, "0 announce a " + LAN, "60 takeover b 1", "90 down a-b");

        assertThat(Networks.router(ring, "b").table.rule(LAN).action()).contains("c");
        assertThat(run.lastConvergence()).isLessThan(500);
    }
}
