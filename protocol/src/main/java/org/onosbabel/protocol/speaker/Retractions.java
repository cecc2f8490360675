package org.onosbabel.protocol.speaker;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Seqno;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.AckRequest;
import org.onosbabel.protocol.wire.PacketWriter;

/**
 * Sends one interface's retractions with acknowledgment requests, and releases a hold once every
 * neighbour has answered (RFC 8966 section 3.5.4).
 */
final class Retractions {
    /** The time that neighbours are given, in centiseconds. */
    private static final int ACK_INTERVAL = 50;

    /** Longer, since a neighbour may have to resolve our address before it can answer. */
    private static final long RESEND_DELAY = 1500;

    private static final int MAX_COPIES = 4;

    /** A retraction on this interface, and the neighbours that have yet to acknowledge it. */
    private static final class Retraction {
        final RouteKey key;
        final @Nullable Hold hold;
        final List<Neighbour> awaited = new ArrayList<>(1);
        int copies;

        Retraction(RouteKey key, @Nullable Hold hold) {
            this.key = key;
            this.hold = hold;
        }
    }

    /** The retractions that share one acknowledgment request. */
    private static final class Packet {
        final List<Retraction> retractions = new ArrayList<>();
        final long deadline;

        Packet(long deadline) {
            this.deadline = deadline;
        }
    }

    private final Node node;
    private final Interface link;
    private final Deque<Retraction> unsent = new ArrayDeque<>();
    private final Map<Integer, Packet> sent = new LinkedHashMap<>();

    /** Past their last copy, but their holds still end early if the neighbour leaves. */
    private final Deque<Retraction> unanswered = new ArrayDeque<>();

    private final Timers.Timer timer;
    private int opaque;

    Retractions(Node node, Interface link) {
        this.node = node;
        this.link = link;
        opaque = node.random.nextInt(0x10000);
        timer = node.timers.create(this::resend);
    }

    /**
     * Even a neighbour that has retracted the prefix must answer, though the RFC excuses it: under
     * split horizon, its retraction can mean that it has just chosen us.
     */
    void add(RouteKey key, @Nullable Hold hold) {
        Retraction retraction = new Retraction(key, hold);
        for (Neighbour neighbour : link.neighbours.values()) {
            if (neighbour.isHeard()) {
                neighbour.wasAwaited = true;
                retraction.awaited.add(neighbour);
            }
        }
        if (hold != null && !retraction.awaited.isEmpty()) {
            hold.unacknowledged++;
        }
        unsent.add(retraction);
        link.outbox.wake(0);
    }

    boolean isEmpty() {
        return unsent.isEmpty();
    }

    /** Adds as many retractions as fit, and says whether none is left. */
    boolean fill(PacketWriter writer) {
        Packet packet = null;
        for (Retraction next = unsent.peek(); next != null; next = unsent.peek()) {
            if (!node.advertiser.isAdvertised(next.key, link)) {
                if (packet == null && !next.awaited.isEmpty()) {
                    packet = requestAck(writer);
                    if (packet == null) {
                        return false;
                    }
                }
                if (!writer.add(node.advertiser.retraction(next.key, link))) {
                    return false;
                }
                next.copies++;
                if (packet != null && !next.awaited.isEmpty()) {
                    packet.retractions.add(next);
                }
            }
            unsent.remove();
        }
        return true;
    }

    void acknowledged(Neighbour neighbour, int ackOpaque) {
        Packet packet = sent.get(ackOpaque);
        if (packet != null) {
            stopWaiting(neighbour, packet.retractions);
        }
    }

    /** A neighbour that has restarted, or left the table, has no route through us any more. */
    void excuse(Neighbour neighbour) {
        if (neighbour.wasAwaited) {
            neighbour.wasAwaited = false;
            List<Retraction> all = new ArrayList<>(unsent);
            sent.values().forEach(packet -> all.addAll(packet.retractions));
            all.addAll(unanswered);
            stopWaiting(neighbour, all);
        }
    }

    void stop() {
        timer.cancel();
    }

    private void stopWaiting(Neighbour neighbour, List<Retraction> retractions) {
        for (Retraction retraction : retractions) {
            Hold hold = retraction.hold;
            if (retraction.awaited.remove(neighbour)
                    && retraction.awaited.isEmpty()
                    && hold != null
                    && --hold.unacknowledged == 0
                    && hold.isCurrent()) {
                hold.destination.hold = null;
                node.selection.run(hold.destination);
            }
        }
    }

    private @Nullable Packet requestAck(PacketWriter writer) {
        opaque = Seqno.plus(opaque, 1);
        if (!writer.add(new AckRequest(opaque, ACK_INTERVAL))) {
            return null;
        }
        Packet packet = new Packet(node.now() + RESEND_DELAY);
        sent.put(opaque, packet);
        timer.setWithin(RESEND_DELAY);
        return packet;
    }

    private void resend() {
        for (Iterator<Packet> packets = sent.values().iterator(); packets.hasNext(); ) {
            Packet packet = packets.next();
            if (packet.deadline > node.now()) {
                timer.setAt(packet.deadline);
                break;
            }
            packets.remove();
            for (Retraction retraction : packet.retractions) {
                if (!retraction.awaited.isEmpty()) {
                    (retraction.copies < MAX_COPIES ? unsent : unanswered).add(retraction);
                }
            }
        }
        for (; !unanswered.isEmpty(); unanswered.remove()) {
            Hold hold = unanswered.element().hold;
            if (hold != null && hold.isCurrent() && hold.until > node.now()) {
                timer.setWithin(hold.until - node.now());
                break;
            }
        }
        link.outbox.wake(0);
    }
}
