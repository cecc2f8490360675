package org.onosbabel.protocol.speaker;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Ack;

/**
 * The acknowledgments that we owe (RFC 8966 section 3.3). A neighbour takes ours as proof that we
 * no longer forward to it what it has retracted, so each waits until the switch has made that so.
 */
final class Acknowledgments {
    /** For one neighbour. Past this the oldest goes, whose packet has been resent by then. */
    private static final int MAX_OWED = 16_384;

    /** An acknowledgment, and its place among the neighbour's retractions. */
    private static final class Owed {
        final int opaque;
        final long serial;

        Owed(int opaque, long serial) {
            this.opaque = opaque;
            this.serial = serial;
        }
    }

    /** What stands between one neighbour and its acknowledgments, both oldest first. */
    private static final class Debt {
        final Map<Destination, Long> leaving = new LinkedHashMap<>();
        final Deque<Owed> owed = new ArrayDeque<>();
    }

    private final Node node;
    private final Map<Neighbour, Debt> debts = new LinkedHashMap<>();
    private final Timers.Timer timer;
    private long serial;

    Acknowledgments(Node node) {
        this.node = node;
        timer = node.timers.create(this::sendSettled);
    }

    /** The neighbour's route is gone, and selection has run. */
    void routeRemoved(Neighbour neighbour, Destination destination) {
        if (destination.isInDoubtOn(neighbour.link)) {
            debtTo(neighbour).leaving.putIfAbsent(destination, serial++);
        }
    }

    void owe(Neighbour neighbour, int opaque) {
        Deque<Owed> owed = debtTo(neighbour).owed;
        if (owed.size() == MAX_OWED) {
            owed.remove();
            node.counters.increment(SpeakerCounter.REPLIES_SHED);
        }
        owed.add(new Owed(opaque, serial++));
        recheck();
    }

    /** Through a timer, so that a batch of the switch's answers costs one pass. */
    void recheck() {
        if (!debts.isEmpty()) {
            timer.setWithin(0);
        }
    }

    void forget(Neighbour neighbour) {
        debts.remove(neighbour);
    }

    void stop() {
        timer.cancel();
    }

    private Debt debtTo(Neighbour neighbour) {
        return debts.computeIfAbsent(neighbour, key -> new Debt());
    }

    private void sendSettled() {
        debts.forEach(Acknowledgments::sendSettled);
        debts.values().removeIf(debt -> debt.leaving.isEmpty());
    }

    private static void sendSettled(Neighbour neighbour, Debt debt) {
        long firstInDoubt = Long.MAX_VALUE;
        Iterator<Map.Entry<Destination, Long>> leaving = debt.leaving.entrySet().iterator();
        for (; leaving.hasNext(); leaving.remove()) {
            Map.Entry<Destination, Long> next = leaving.next();
            if (next.getKey().isInDoubtOn(neighbour.link)) {
                firstInDoubt = next.getValue();
                break;
            }
        }
        while (!debt.owed.isEmpty() && debt.owed.element().serial < firstInDoubt) {
            neighbour.link.outbox.unicast(neighbour.address, new Ack(debt.owed.remove().opaque));
        }
    }
}
