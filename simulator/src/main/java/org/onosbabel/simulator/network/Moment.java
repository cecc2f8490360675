package org.onosbabel.simulator.network;

/** A time, and a place among the things that happened in the same millisecond. */
public final class Moment {
    public final long time;
    private final long serial;

    Moment(long time, long serial) {
        this.time = time;
        this.serial = serial;
    }

    public boolean isBefore(Moment other) {
        return serial < other.serial;
    }
}
