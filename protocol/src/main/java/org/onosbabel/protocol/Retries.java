package org.onosbabel.protocol;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Paces the retries of what a switch has refused. A few are tried in each period, oldest first, and
 * each success lets two more go at once: a full table is left in peace, and new room is soon used.
 */
public final class Retries<T> {
    private static final long PERIOD = 5000;
    private static final int FEWEST = 16;

    /** However many wait, each has its turn within about this many periods. */
    private static final int ROUNDS = 64;

    private final Set<T> waiting = new LinkedHashSet<>();
    private final Set<T> trying = new HashSet<>();
    private final Predicate<T> retry;
    private final Timers.Timer period;
    private final Timers.Timer more;
    private int credit;

    /** The retry says whether it had anything to ask of the switch. */
    public Retries(Timers timers, Predicate<T> retry) {
        this.retry = retry;
        period = timers.create(this::tick);
        more = timers.create(this::spend);
    }

    public void refused(T item) {
        trying.remove(item);
        waiting.add(item);
        period.setWithin(PERIOD);
    }

    public void accepted(T item) {
        if (!trying.isEmpty() && trying.remove(item)) {
            credit += 2;
            more.setWithin(0);
        }
    }

    public void forget(T item) {
        waiting.remove(item);
        trying.remove(item);
    }

    public void stop() {
        period.cancel();
        more.cancel();
    }

    private void tick() {
        credit = Math.max(FEWEST, waiting.size() / ROUNDS);
        spend();
        if (!waiting.isEmpty()) {
            period.setWithin(PERIOD);
        }
    }

    private void spend() {
        while (credit > 0 && !waiting.isEmpty()) {
            T item = waiting.iterator().next();
            waiting.remove(item);
            if (retry.test(item)) {
                trying.add(item);
                credit--;
            }
        }
        credit = 0;
    }
}
