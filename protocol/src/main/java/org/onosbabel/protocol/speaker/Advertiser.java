package org.onosbabel.protocol.speaker;

import java.util.Objects;
import java.util.function.Predicate;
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
    /** Why an update is being sent, which decides how split horizon applies. */
    enum Cause {
        DUMP,
        TRIGGER,
        REQUEST
    }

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
        Interface via = destination.via();
        boolean fresh = !destination.isAnnounced();
        boolean moved = !fresh && !Objects.equals(via, destination.announcedVia);
        boolean urgent =
                fresh
                        || awaited
                        || destination.updateOwed
                        || !routerId.equals(destination.announcedId);
        int change = Math.abs(metric - destination.announcedMetric);
        boolean significant =
                change >= SIGNIFICANT_CHANGE || 8 * change > destination.announcedMetric;
        if (!urgent && !moved && !significant) {
            return;
        }
        destination.announcedId = routerId;
        destination.announcedMetric = metric;
        destination.announcedVia = via;
        destination.updateOwed = false;
        for (Interface link : node.interfaces.values()) {
            // Where split horizon starts to apply, the trigger takes back what we said before.
            if (link.carries(destination.key) && (moved || !isSplit(destination, link))) {
                link.outbox.trigger(destination, urgent ? 0 : link.jitter());
            }
        }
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
                link.retractions.add(hold);
            }
        }
        destination.hold = hold.unacknowledged > 0 ? hold : null;
    }

    /** Takes back, on one interface, routes that we still have. */
    void retractAll(Interface link, Predicate<Destination> chosen) {
        for (Destination destination : node.routes.destinations()) {
            if (destination.isAnnounced() && chosen.test(destination)) {
                link.outbox.multicast(retraction(destination.key, link));
            }
        }
    }

    /** What to say of a destination on an interface right now, if anything. */
    @Nullable Update compose(Destination destination, Interface link, Cause cause) {
        RouteKey key = destination.key;
        if (!link.carries(key)) {
            return cause == Cause.REQUEST ? retraction(key, link) : null;
        }
        if (!destination.hasRoute()) {
            boolean due =
                    cause == Cause.REQUEST || (cause == Cause.DUMP && destination.hold != null);
            return due ? retraction(key, link) : null;
        }
        if (cause != Cause.REQUEST && isSplit(destination, link)) {
            return cause == Cause.TRIGGER ? retraction(key, link) : null;
        }
        if (!destination.isInstalled()) {
            destination.updateOwed = true;
            return null;
        }
        RouterId routerId = destination.routerId(node);
        int interval = link.options.updateInterval;
        Update update =
                new Update(
                        key,
                        routerId,
                        destination.seqno(node),
                        destination.metric(),
                        interval,
                        nextHop(key, link));
        Source.record(destination, routerId, update, node.now());
        advertisedUntil = Math.max(advertisedUntil, node.now() + Intervals.holdTime(interval));
        node.routes.settle(destination);
        return update;
    }

    /** The answer to a request: an update or a retraction (RFC 8966 section 3.8.1.1). */
    @Nullable Update reply(RouteKey key, Interface link) {
        Destination destination = node.routes.find(key);
        return destination == null
                ? retraction(key, link)
                : compose(destination, link, Cause.REQUEST);
    }

    /** The RFC needs no router-id or seqno here, but some routers look at both. */
    Update retraction(RouteKey key, Interface link) {
        Destination destination = node.routes.find(key);
        RouterId routerId = node.routerId;
        int seqno = node.seqno;
        if (destination != null && destination.announcedId != null) {
            Source source = Source.find(destination, destination.announcedId);
            if (source != null) {
                routerId = source.routerId;
                seqno = source.seqno;
            }
        }
        int interval = link.options.updateInterval;
        return new Update(key, routerId, seqno, Metric.INFINITY, interval, nextHop(key, link));
    }

    private static @Nullable Address nextHop(RouteKey key, Interface link) {
        return key.family() == Family.IPV4 ? link.ipv4 : link.linkLocal;
    }

    /** RFC 8966 section 3.7.4. */
    private static boolean isSplit(Destination destination, Interface link) {
        return link.options.splitHorizon && link.equals(destination.via());
    }
}
