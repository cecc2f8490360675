package org.onosbabel.protocol.speaker;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.wire.Update;

/**
 * Decides which updates are sent and what they say (RFC 8966 section 3.7). An update is composed as
 * its packet is filled, so a queued one is never stale, and a finite metric goes out only while the
 * switch is known to forward that way.
 */
final class Advertiser {
    /** A change of this much, or of an eighth, is worth a triggered update. */
    private static final int SIGNIFICANT_CHANGE = 64;

    private final Node node;

    /** By then the neighbours' routes from every update so far have expired. */
    private long advertisedUntil;

    Advertiser(Node node) {
        this.node = node;
    }

    /** Sends a triggered update for an installed route, if it has changed enough or is awaited. */
    void announce(Destination destination, boolean awaited) {
        RouterId routerId = destination.routerId(node);
        int metric = destination.metric();
        boolean fresh = !destination.isAnnounced();
        boolean urgent = awaited || (!fresh && !routerId.equals(destination.announcedId));
        boolean prompt = fresh || destination.updateOwed;
        int change = Math.abs(metric - destination.announcedMetric);
        if (urgent
                || prompt
                || change >= SIGNIFICANT_CHANGE
                || 8 * change > destination.announcedMetric) {
            destination.announcedId = routerId;
            destination.announcedMetric = metric;
            destination.updateOwed = false;
            for (Interface link : node.interfaces.values()) {
                if (!link.carries(destination.key) || hides(link, destination.via())) {
                    continue;
                }
                if (urgent) {
                    link.outbox.urge(destination);
                } else {
                    link.outbox.trigger(destination, prompt ? 0 : link.jitter());
                }
            }
        }
        followSplitHorizon(destination, fresh);
    }

    /** Retracts a destination that has lost its route, and holds it. */
    void retract(Destination destination) {
        destination.announcedMetric = Metric.INFINITY;
        destination.announcedVia = null;
        long until = advertisedUntil;
        for (Interface link : node.interfaces.values()) {
            until = Math.max(until, node.now() + Intervals.holdTime(link.options.updateInterval));
        }
        Hold hold = new Hold(destination, until);
        for (Interface link : node.interfaces.values()) {
            if (link.carries(destination.key)) {
                link.retractions.add(destination.key, hold);
            }
        }
        destination.hold = hold.unacknowledged > 0 ? hold : null;
    }

    /** Takes back, on one interface, the routes of a family that we still have. */
    void retractAll(Interface link, Family family) {
        for (Destination destination : node.routes.destinations()) {
            if (destination.isAnnounced() && destination.key.family() == family) {
                link.outbox.multicast(retraction(destination.key, link));
            }
        }
    }

    /** Whether the neighbours on this interface are meant to have the route from us. */
    boolean isAdvertised(RouteKey key, Interface link) {
        Destination destination = node.routes.find(key);
        return destination != null
                && destination.isAnnounced()
                && link.carries(key)
                && !hides(link, destination.announcedVia);
    }

    /** What a triggered update or a dump says of a destination right now, if anything. */
    @Nullable Update compose(Destination destination, Interface link) {
        if (!link.carries(destination.key)) {
            return null;
        }
        if (!destination.hasRoute()) {
            return destination.hold == null ? null : retraction(destination.key, link);
        }
        if (!destination.isInstalled()) {
            destination.updateOwed = true;
            return null;
        }
        return hides(link, destination.via()) ? null : advertisement(destination, link);
    }

    /** The answer to a request, split horizon or not (RFC 8966 section 3.8.1.1). */
    @Nullable Update reply(RouteKey key, Interface link) {
        Destination destination = node.routes.find(key);
        if (destination == null || !destination.hasRoute() || !link.carries(key)) {
            return retraction(key, link);
        }
        if (!destination.isInstalled()) {
            destination.updateOwed = true;
            destination.replyOwed = true;
            return null;
        }
        return advertisement(destination, link);
    }

    /**
     * The RFC needs no router-id here, but FRR does. It is ours, since babeld ignores even a
     * retraction that bears babeld's own.
     */
    Update retraction(RouteKey key, Interface link) {
        int interval = link.options.updateInterval;
        return new Update(
                key, node.routerId, node.seqno, Metric.INFINITY, interval, nextHop(key, link));
    }

    private Update advertisement(Destination destination, Interface link) {
        RouterId routerId = destination.routerId(node);
        int interval = link.options.updateInterval;
        Update update =
                new Update(
                        destination.key,
                        routerId,
                        destination.seqno(node),
                        destination.metric(),
                        interval,
                        nextHop(destination.key, link));
        Source.record(destination, routerId, update, node.now());
        advertisedUntil = Math.max(advertisedUntil, node.now() + Intervals.holdTime(interval));
        node.routes.settle(destination);
        return update;
    }

    /** Tells the interface where split horizon ends, and takes the route back where it begins. */
    private void followSplitHorizon(Destination destination, boolean fresh) {
        Interface before = destination.announcedVia;
        Interface via = destination.via();
        destination.announcedVia = via;
        boolean moved = !fresh && !Objects.equals(before, via);
        if (moved && before != null && before.options.splitHorizon) {
            before.outbox.trigger(destination, 0);
        }
        if (via != null && via.options.splitHorizon) {
            if (moved && via.carries(destination.key)) {
                via.retractions.add(destination.key, null);
            }
            if (destination.replyOwed) {
                via.outbox.reply(destination.key);
            }
        }
        destination.replyOwed = false;
    }

    private static @Nullable Address nextHop(RouteKey key, Interface link) {
        return key.family() == Family.IPV4 ? link.ipv4 : link.linkLocal;
    }

    /** Split horizon (RFC 8966 section 3.7.4). */
    private static boolean hides(Interface link, @Nullable Interface learntOn) {
        return link.options.splitHorizon && link.equals(learntOn);
    }
}
