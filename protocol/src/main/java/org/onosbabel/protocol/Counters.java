package org.onosbabel.protocol;

import java.util.concurrent.atomic.AtomicLongArray;

/** One count for each constant of an enum. Any thread may count or read. */
public final class Counters<E extends Enum<E>> {
    private final AtomicLongArray counts;

    public Counters(Class<E> type) {
        counts = new AtomicLongArray(type.getEnumConstants().length);
    }

    @SuppressWarnings("EnumOrdinal") // The index never leaves this object.
    public void increment(E counter) {
        counts.incrementAndGet(counter.ordinal());
    }

    @SuppressWarnings("EnumOrdinal")
    public long get(E counter) {
        return counts.get(counter.ordinal());
    }
}
