package org.onosbabel.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.onosbabel.simulator.check.LoopCause;
import org.onosbabel.simulator.network.Network;

/** The smallest case of each loop that Babel does not prevent. Each is counted, and clears. */
class AllowedLoopsTest {
    private static final String LAN = "2001:db8:a::/64";

    @Test
    void twoOriginsThatWithdrawTogetherTurnToEachOther() {
        assertLoop(
                LoopCause.SEVERAL_ORIGINS,
                100,
                Networks.of("a-b"),
                "0 announce a " + LAN,
                "0 announce b " + LAN,
                "20 withdraw a " + LAN,
                "20 withdraw b " + LAN);
    }

    @Test
    void aRestartedRouterDoesNotHoldWhatItsPredecessorAdvertised() {
        assertLoop(
                LoopCause.RESTART,
                5000,
                Networks.of("a-b", "b-c"),
                "0 announce a " + LAN,
                "0 announce c ::/0",
                "19 cut a-b",
                "19 slow c 5",
                "20 restart b");
    }

    @Test
    void aNeighbourThatIsNotHeardIsNotWaitedFor() {
        // After the flap b does not hear d, whose switch still sends to b; b's default leads to d.
        assertLoop(
                LoopCause.UNREACHABLE_NEIGHBOUR,
                10_000,
                Networks.of("a-b", "b-c", "c-d", "d-b"),
                "0 announce a " + LAN,
                "0 announce d ::/0",
                "10 slow d 5",
                "20 down d-b",
                "20.5 up d-b",
                "20.5 loss d:2 100%",
                "21 withdraw a " + LAN,
                "40 loss d:2 0%");
    }

    @Test
    void aNeighbourThatOnlyAnEarlierSpeakerHeardIsNotWaitedFor() {
        // c keeps b's route while their link is down, misses its retraction, and then selects it.
        assertLoop(
                LoopCause.UNREACHABLE_NEIGHBOUR,
                56_200,
                Networks.of("a-b", "b-c"),
                "0 announce a " + LAN,
                "0 announce c ::/0",
                "19 loss c:1 100%",
                "20 restart b",
                "25 loss b:2 100%",
                "26 withdraw a " + LAN,
                "30 loss b-c 0%");
    }

    @Test
    void anUpdateThatArrivesAfterItsRetractionIsBelievedUntilItExpires() {
        assertLoop(
                LoopCause.OVERTAKEN_UPDATE,
                56_200,
                Networks.of("a-b"),
                "0 announce b ::/0",
                "20 delay a:1 1",
                "20 announce a " + LAN,
                "20.1 delay a:1 1ms",
                "20.1 withdraw a " + LAN);
    }

    @Test
    void aSwitchThatTakesOverAMinuteOutlastsItsNeighboursHold() {
        assertLoop(
                LoopCause.OUTLASTED_TIMER,
                100_000,
                Networks.of("a-b"),
                "0 announce a " + LAN,
                "0 announce b ::/0",
                "19 slow b 150",
                "20 withdraw a " + LAN,
                "21 slow b 2ms",
                "200 show");
    }

    private static void assertLoop(
            LoopCause cause, long longest, Network network, String... scenario) {
        var loops = Networks.run(network, scenario).loops().byCause();
        assertThat(loops.keySet()).containsExactly(cause);
        assertThat(loops.get(cause).getMax()).isBetween(1L, longest);
    }
}
