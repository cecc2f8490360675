package org.onosbabel.simulator.check;

import java.util.Collections;
import java.util.EnumMap;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** The loops that have come and gone: their lifetimes in milliseconds, by cause. */
public final class LoopTally {
    private final Map<LoopCause, LongSummaryStatistics> lifetimes = new EnumMap<>(LoopCause.class);

    public Map<LoopCause, LongSummaryStatistics> byCause() {
        return Collections.unmodifiableMap(lifetimes);
    }

    public void addAll(LoopTally other) {
        other.lifetimes.forEach((cause, theirs) -> of(cause).combine(theirs));
    }

    void add(LoopCause cause, long lifetime) {
        of(cause).accept(lifetime);
    }

    private LongSummaryStatistics of(LoopCause cause) {
        return lifetimes.computeIfAbsent(cause, absent -> new LongSummaryStatistics());
    }
}
