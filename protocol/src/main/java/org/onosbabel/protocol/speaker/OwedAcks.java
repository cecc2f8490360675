package org.onosbabel.protocol.speaker;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Ack;

/**
 * Acknowledgments that one interface owes (RFC 8966 section 3.3). A neighbour takes ours as proof
 * that we no longer forward to it what it retracted, so it waits until the switch has made that so.
 */
final class OwedAcks {
    private static final int MAX_PACKETS = 16_384;

    /** By then the neighbour has resent the packet or given up. */
    private static final long PATIENCE = 10_000;

    private static final class Owed {
        final Address neighbour;
        final List<Integer> opaques;
        final Deque<Destination> leaving;
        final long deadline;

        Owed(
                Address neighbour,
                List<Integer> opaques,
                Collection<Destination> leaving,
                long deadline) {
            this.neighbour = neighbour;
            this.opaques = opaques;
            this.leaving = new ArrayDeque<>(leaving);
            this.deadline = deadline;
        }
    }

    private final Node node;
    private final Interface link;
    private final Deque<Owed> waiting = new ArrayDeque<>();
    private final Timers.Timer timer;

    OwedAcks(Node node, Interface link) {
        this.node = node;
        this.link = link;
        timer = node.timers.create(this::sendSettled);
    }

    void add(Address neighbour, List<Integer> opaques, Collection<Destination> leaving) {
        Owed owed = new Owed(neighbour, opaques, leaving, node.now() + PATIENCE);
        if (sendIfSettled(owed)) {
            return;
        }
        if (waiting.size() < MAX_PACKETS) {
            waiting.add(owed);
            timer.setWithin(PATIENCE);
        } else {
            node.counters.increment(SpeakerCounter.REPLIES_SHED);
        }
    }

    /** The switch has answered something. A timer, so that a batch of answers costs one pass. */
    void recheck() {
        if (!waiting.isEmpty()) {
            timer.setWithin(0);
        }
    }

    void stop() {
        timer.cancel();
    }

    private void sendSettled() {
        for (int left = waiting.size(); left > 0; left--) {
            Owed owed = waiting.remove();
            if (!sendIfSettled(owed) && owed.deadline > node.now()) {
                waiting.add(owed);
            }
        }
        timer.setAt(waiting.isEmpty() ? Timers.NEVER : waiting.element().deadline);
    }

    private boolean sendIfSettled(Owed owed) {
        while (!owed.leaving.isEmpty() && !owed.leaving.element().isInDoubtOn(link)) {
            owed.leaving.remove();
        }
        if (!owed.leaving.isEmpty()) {
            return false;
        }
        owed.opaques.forEach(opaque -> link.outbox.unicast(owed.neighbour, new Ack(opaque)));
        return true;
    }
}
