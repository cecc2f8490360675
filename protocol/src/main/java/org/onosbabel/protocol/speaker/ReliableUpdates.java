package org.onosbabel.protocol.speaker;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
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
import org.onosbabel.protocol.wire.Update;

/**
 * Sends one interface's urgent updates and retractions with acknowledgment requests, until every
 * neighbour has answered (RFC 8966 section 3.7.2). That also releases a hold (section 3.5.4).
 */
final class ReliableUpdates {
    /** The time that neighbours are given, in centiseconds. */
    private static final int ACK_INTERVAL = 50;

    /** Longer, since a neighbour may have to resolve our address before it can answer. */
    private static final long RESEND_DELAY = 1500;

    private static final int MAX_COPIES = 4;

    /** An update or retraction, and the neighbours that have yet to acknowledge it. */
    private static final class Item {
        final RouteKey key;
        final boolean retraction;
        final @Nullable Hold hold;
        final List<Neighbour> awaited = new ArrayList<>(1);
        int copies;

        Item(RouteKey key, boolean retraction, @Nullable Hold hold) {
            this.key = key;
            this.retraction = retraction;
            this.hold = hold;
        }
    }

    /** The items that share one acknowledgment request. */
    private static final class Packet {
        final List<Item> items = new ArrayList<>();
        final long deadline;

        Packet(long deadline) {
            this.deadline = deadline;
        }
    }

    private final Node node;
    private final Interface link;
    private final Map<RouteKey, Item> urgent = new LinkedHashMap<>();
    private final Deque<Item> unsent = new ArrayDeque<>();
    private final Map<Integer, Packet> sent = new LinkedHashMap<>();

    /** Past their last copy, but their holds still end early if the neighbour leaves. */
    private final Deque<Item> unanswered = new ArrayDeque<>();

    private final Timers.Timer timer;
    private int opaque;

    ReliableUpdates(Node node, Interface link) {
        this.node = node;
        this.link = link;
        opaque = node.random.nextInt(0x10000);
        timer = node.timers.create(this::resend);
    }

    /**
     * Even a neighbour that has retracted the prefix must answer, though the RFC excuses it: under
     * split horizon, its retraction can mean that it has just chosen us.
     */
    void retract(RouteKey key, @Nullable Hold hold) {
        unsent.add(awaitAll(new Item(key, true, hold)));
        link.outbox.wake(0);
    }

    /** Sends a route ahead of all others, as it stands each time that a copy leaves. */
    void urge(RouteKey key) {
        urgent.put(key, awaitAll(new Item(key, false, null)));
        link.outbox.wake(0);
    }

    boolean isEmpty() {
        return urgent.isEmpty() && unsent.isEmpty();
    }

    /** Adds as many items as fit, and says whether none is left. */
    boolean fill(PacketWriter writer) {
        Packet packet = null;
        Iterator<Item> items = Iterators.concat(urgent.values().iterator(), unsent.iterator());
        for (; items.hasNext(); items.remove()) {
            Item item = items.next();
            Update update = compose(item);
            if (update == null) {
                continue;
            }
            if (item.copies == 0) {
                awaitAll(item); // A neighbour may have become heard while it was queued.
            }
            if (packet == null && !item.awaited.isEmpty()) {
                packet = requestAck(writer);
                if (packet == null) {
                    return false;
                }
            }
            if (!writer.add(update)) {
                return false;
            }
            item.copies++;
            if (packet != null && !item.awaited.isEmpty()) {
                packet.items.add(item);
            }
        }
        return true;
    }

    void acknowledged(Neighbour neighbour, int ackOpaque) {
        Packet packet = sent.get(ackOpaque);
        if (packet != null) {
            stopWaiting(neighbour, packet.items);
        }
    }

    /** A neighbour that has restarted, or left the table, has no route through us any more. */
    void excuse(Neighbour neighbour) {
        if (neighbour.wasAwaited) {
            neighbour.wasAwaited = false;
            List<Item> all = new ArrayList<>(unsent);
            sent.values().forEach(packet -> all.addAll(packet.items));
            all.addAll(unanswered);
            stopWaiting(neighbour, all);
        }
    }

    void stop() {
        timer.cancel();
    }

    private Item awaitAll(Item item) {
        // The list is in the table's order, which spares a crowded link a search for each.
        int known = item.awaited.size();
        int next = 0;
        for (Neighbour neighbour : link.neighbours.values()) {
            if (next < known && item.awaited.get(next).equals(neighbour)) {
                next++;
            } else if (neighbour.isHeard() && (known == 0 || !item.awaited.contains(neighbour))) {
                if (item.hold != null && item.awaited.isEmpty()) {
                    item.hold.unacknowledged++;
                }
                neighbour.wasAwaited = true;
                item.awaited.add(neighbour);
            }
        }
        return item;
    }

    /** Null when events have overtaken the item. */
    private @Nullable Update compose(Item item) {
        boolean advertised = node.advertiser.isAdvertised(item.key, link);
        if (item.retraction) {
            return advertised || !link.understands(item.key)
                    ? null
                    : node.advertiser.retraction(item.key, link);
        }
        return advertised
                ? node.advertiser.compose(requireNonNull(node.routes.find(item.key)), link)
                : null;
    }

    private void stopWaiting(Neighbour neighbour, List<Item> items) {
        for (Item item : items) {
            Hold hold = item.hold;
            if (item.awaited.remove(neighbour)
                    && item.awaited.isEmpty()
                    && hold != null
                    && --hold.unacknowledged == 0
                    && hold.isCurrent()) {
                hold.destination.hold = null;
                node.selection.run(hold.destination, Cause.HOLD_OVER);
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
            for (Item item : packet.items) {
                if (!item.awaited.isEmpty()) {
                    (item.copies < MAX_COPIES ? unsent : unanswered).add(item);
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
