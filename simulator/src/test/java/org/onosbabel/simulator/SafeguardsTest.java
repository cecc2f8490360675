package org.onosbabel.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.onosbabel.simulator.check.Violation;
import org.onosbabel.simulator.network.Network;
import org.onosbabel.simulator.scenario.Campaign;

/** Each scenario has no loop at all, until a safeguard is taken away. */
class SafeguardsTest {
    private static final String LAN = "2001:db8:a::/64";

    @Test
    void withoutFeasibilityATriangleLoops() {
        assertNeeded(
                Sabotage::feasibility,
                LAN + " has one origin: a loop through",
                List.of("a-b", "a-c", "b-c"),
                "0 announce a " + LAN,
                "20 withdraw a " + LAN);
    }

    @Test
    void anUnfeasibleBackupIsALoopThoughNoLinkHasFailed() {
        assertNeeded(
                Sabotage::backups,
                "has one origin: a loop through",
                List.of("a-b", "b-c"),
                "0 announce a " + LAN);
    }

    @Test
    void withoutHoldALostPrefixFollowsTheDefaultRouteBack() {
        assertNeeded(
                Sabotage::hold,
                "b does not hold " + LAN,
                List.of("a-b", "b-c"),
                "0 announce a " + LAN,
                "0 announce c ::/0",
                "0 delay b-c 50ms",
                "20 down a-b");
    }

    @Test
    void withoutHoldALostPrefixFollowsASourceSpecificRouteBack() {
        assertNeeded(
                Sabotage::hold,
                "b does not hold " + LAN,
                List.of("a-b", "b-c", "c-d"),
                "0 announce a " + LAN,
                "0 announce d ::/0 from 2001:db8:5::/48",
                "0 delay b-c 50ms",
                "20 down a-b");
    }

    @Test
    void advertisingBeforeInstallingDrawsTrafficOntoTheDefaultRoute() {
        assertNeeded(
                Sabotage::installThenAdvertise,
                "b does not hold " + LAN,
                List.of("a-b", "b-c", "c-d"),
                "0 announce a 2001:db8:1::/64", // So that b's next hop is ready.
                "0 announce d ::/0",
                "10 slow b 1",
                "20 announce a " + LAN);
    }

    @Test
    void advertisingBeforeInstallingLoopsWithinOnePrefix() {
        // b turns from c to its new link to a, which makes b the shorter way for c.
        assertNeeded(
                Sabotage::installThenAdvertise,
                LAN + " has one origin: a loop through",
                List.of("a-b", "a-d", "d-e", "e-c", "c-b"),
                "0 announce a " + LAN,
                "20 cut a-b",
                "40 slow b 30",
                "41 up a-b");
    }

    @Test
    void withoutCeilingsASuccessorTakesItsOwnRouteBack() {
        // b loses a while it has no master. Then d offers what it has from b, by way of c.
        assertNeeded(
                Sabotage::ceilings,
                LAN + " has one origin: a loop through",
                List.of("a-b", "b-c", "c-d", "d-b"),
                "0 announce a " + LAN,
                "0 loss b:3 100%",
                "0 delay b:2 200ms",
                "30 takeover b 2",
                "31 down a-b",
                "31 loss b:2 100%",
                "31 loss b:3 0%",
                "45 loss b:2 0%");
    }

    @Test
    void routesThatAreNotTheShortestFailAtRest() {
        assertNeeded(
                Sabotage::metrics,
                "b has metric 97 for " + LAN + ", but the shortest is 96",
                List.of("a-b"),
                "0 announce a " + LAN);
    }

    @Test
    void theRandomSchedulesNoticeEachMissingSafeguard() {
        assertNoticed(Sabotage::feasibility, "has one origin: a loop through");
        assertNoticed(Sabotage::hold, "does not hold");
        assertNoticed(Sabotage::ceilings, "has one origin: a loop through");
        assertNoticed(Sabotage::installThenAdvertise, "a loop through");
    }

    private static void assertNeeded(
            Consumer<Network> sabotage, String complaint, List<String> links, String... scenario) {
        String[] cables = links.toArray(String[]::new);
        assertThat(Networks.run(Networks.of(cables), scenario).loops().byCause()).isEmpty();
        Network network = Networks.of(cables);
        sabotage.accept(network);
        assertThatThrownBy(() -> Networks.run(network, scenario))
                .isInstanceOf(Violation.class)
                .hasMessageContaining(complaint);
    }

    private static void assertNoticed(Consumer<Network> sabotage, String complaint) {
        Campaign campaign = new Campaign();
        long seed = 0;
        while (seed < 100 && campaign.failures.stream().noneMatch(it -> it.contains(complaint))) {
            campaign.run(++seed, sabotage);
        }
        assertThat(campaign.failures).isNotEmpty();
        String failure = campaign.failures.get(campaign.failures.size() - 1);
        assertThat(failure).contains(complaint, "simulator/run replay " + seed);

        Campaign replay = new Campaign();
        replay.run(seed, sabotage);
        assertThat(replay.failures).containsExactly(failure);
    }
}
