package org.onosbabel.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
    @Test
    void anOrdinaryRouteHasOneKeyInEitherFamily() {
        assertThat(RouteKey.parse("10.0.1.0/24 from 0.0.0.0/0"))
                .isEqualTo(RouteKey.parse("10.0.1.0/24"))
                .hasSameHashCodeAs(RouteKey.parse("10.0.1.0/24"));
        assertThat(RouteKey.parse("::/0 from ::/0")).isEqualTo(RouteKey.parse("::/0"));
        assertThat(RouteKey.parse("::/0")).isNotEqualTo(RouteKey.parse("0.0.0.0/0"));
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.255/25, 192.0.2.128/25",
        "192.0.2.1/0, 0.0.0.0/0",
        "2001:db8::ffff:ffff:ffff:ffff/65, 2001:db8:0:0:8000::/65",
        "2001:DB8:0:1::1/64, 2001:db8:0:1::/64",
        "2001:db8::1/128, 2001:db8::1/128",
        "::ffff:192.0.2.1/128, ::ffff:c000:201/128"
    })
    void aPrefixKeepsOnlyItsLeadingBits(String text, String expected) {
        assertThat(Prefix.parse(text)).hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0, true",
        "0, 65535, true",
        "65535, 0, false",
        "7, 7, false",
        "32767, 0, true",
        "32768, 0, false",
        "0, 32768, false"
    })
    void seqnosCompareModulo65536(int a, int b, boolean newer) {
        assertThat(Seqno.isNewer(a, b)).isEqualTo(newer);
    }

    @Test
    void theMetricIsStrictlyMonotonicAndSaturates() {
        assertThat(Metric.add(0, 5)).isEqualTo(6);
        assertThat(Metric.add(96, 65500)).isEqualTo(Metric.INFINITY);
        assertThat(Metric.add(Metric.INFINITY, 0)).isEqualTo(Metric.INFINITY);
        assertThat(
                        IntStream.rangeClosed(0, Metric.INFINITY)
                                .map(metric -> Metric.add(96, metric))
                                .toArray())
                .isSorted();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1})
    void noRouterIdIsAllZeroesOrAllOnes(long value) {
        assertThatIllegalArgumentException().isThrownBy(() -> RouterId.of(value));
    }

    @ParameterizedTest
    @CsvSource({
        "fe80::/64, true",
        "ff00::/8, true",
        "ff02::1/128, true",
        "127.0.0.1/32, true",
        "0.0.0.0/32, true",
        "224.0.0.0/8, true",
        "::1/128, true",
        "::ffff:192.0.2.0/120, true",
        "::/0, false",
        "0.0.0.0/0, false",
        "0.0.0.0/1, false",
        "128.0.0.0/1, false",
        "fd00::/8, false"
    })
    void martiansAreWhatNoRouterShouldLearn(String prefix, boolean martian) {
        assertThat(Martians.contains(Prefix.parse(prefix))).isEqualTo(martian);
    }

    @Test
    void timersRunInOrderAndOnlyOnce() {
        Timers timers = new Timers();
        List<String> ran = new ArrayList<>();
        Timers.Timer late = timers.create(() -> ran.add("late"));
        Timers.Timer early = timers.create(() -> ran.add("early"));
        Timers.Timer cancelled = timers.create(() -> ran.add("cancelled"));
        late.setAfter(20);
        early.setAfter(30);
        early.setWithin(10);
        early.setWithin(40);
        cancelled.setAfter(5);
        cancelled.cancel();

        timers.advanceTo(100);

        assertThat(ran).containsExactly("early", "late");
        assertThat(timers.nextDeadline()).isEqualTo(Timers.NEVER);
    }
}
