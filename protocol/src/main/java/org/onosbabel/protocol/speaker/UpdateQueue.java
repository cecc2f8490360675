package org.onosbabel.protocol.speaker;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** Destinations waiting to be advertised, sorted in runs so that their updates compress well. */
final class UpdateQueue {
    /** Long enough to group router-ids and prefixes, short enough never to stall the speaker. */
    private static final int RUN_LENGTH = 2048;

    private final Collection<Destination> waiting;
    private final Deque<Destination> run = new ArrayDeque<>();

    /** A set drops duplicates; a deque is smaller. */
    UpdateQueue(Collection<Destination> waiting) {
        this.waiting = waiting;
    }

    void add(Destination destination) {
        waiting.add(destination);
    }

    boolean isEmpty() {
        return run.isEmpty() && waiting.isEmpty();
    }

    /** Hands out destinations until one is not taken, and says whether none is left. */
    boolean drain(Predicate<Destination> take) {
        while (!isEmpty()) {
            if (run.isEmpty()) {
                startRun();
            }
            if (!take.test(run.element())) {
                return false;
            }
            run.remove();
        }
        return true;
    }

    /** Spelt out: the JIT does not inline a chain of the JDK's shared comparators. */
    private static int compare(Destination one, Destination other) {
        int order = Long.compare(originOf(one), originOf(other));
        return order != 0 ? order : one.key.compareTo(other.key);
    }

    private static long originOf(Destination destination) {
        return destination.selected == null ? 0 : destination.selected.routerId.value();
    }

    private void startRun() {
        List<Destination> next = new ArrayList<>();
        Iterator<Destination> oldest = waiting.iterator();
        while (oldest.hasNext() && next.size() < RUN_LENGTH) {
            next.add(oldest.next());
            oldest.remove();
        }
        next.sort(UpdateQueue::compare);
        run.addAll(next);
    }
}
