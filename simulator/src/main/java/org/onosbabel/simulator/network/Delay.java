package org.onosbabel.simulator.network;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.SplittableRandom;

/** A time in milliseconds, drawn anew for each use. A range therefore reorders what it delays. */
public final class Delay {
    public final long min;
    public final long max;

    public Delay(long min, long max) {
        checkArgument(min <= max, "the shortest time must come first");
        this.min = min;
        this.max = max;
    }

    long draw(SplittableRandom random) {
        return min == max ? min : random.nextLong(min, max + 1);
    }
}
