package org.onosbabel.lab.provider;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PollGateTest {
    private final PollGate gate = new PollGate();

    private boolean periodWith(int writes) {
        gate.replied();
        gate.wrote(writes);
        return gate.tick();
    }

    @Test
    void asksAgainOnlyAfterFivePeriodsWithoutAReply() {
        assertThat(Stream.generate(gate::tick).limit(7))
                .containsExactly(true, false, false, false, false, false, true);
    }

    @Test
    void skipsABurstButNotASteadyModerateLoad() {
        assertThat(Stream.of(250, 1000, 1000, 3000, 3000, 0).map(this::periodWith))
                .containsExactly(true, false, true, false, false, true);
    }
}
