package org.onosbabel.protocol.speaker;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Update;

/** The destinations, and the acquisition and expiry of their routes (RFC 8966 section 3.5.3). */
final class RouteTable {
    private final Node node;
    private final Map<RouteKey, Destination> destinations = new LinkedHashMap<>();
    private final ExpiryWheel wheel;

    RouteTable(Node node) {
        this.node = node;
        wheel = new ExpiryWheel(node.timers, this::expire);
    }

    @Nullable Destination find(RouteKey key) {
        return destinations.get(key);
    }

    Destination findOrCreate(RouteKey key) {
        return destinations.computeIfAbsent(key, Destination::new);
    }

    Collection<Destination> destinations() {
        return destinations.values();
    }

    /** Takes an update with a finite metric. An unfeasible one is kept, to ask along it later. */
    void acquire(Neighbour neighbour, Update update, RouterId routerId, Address nextHop) {
        Destination destination = findOrCreate(update.key);
        Route route = destination.routeFrom(neighbour);
        if (route == null) {
            route = new Route(destination, neighbour, routerId, retain(neighbour, nextHop));
            route.link();
        } else if (!route.nextHop.address().equals(nextHop)) {
            NextHopTable.Entry old = route.nextHop;
            route.nextHop = retain(neighbour, nextHop);
            node.nextHops.release(old.forwarding);
        }
        if (!route.routerId.equals(routerId)) {
            route.routerId = routerId;
            route.asked = false;
        }
        route.seqno = update.seqno;
        route.advertisedMetric = update.metric;
        route.expiresAt =
                update.interval == Update.NOT_REPEATED
                        ? Timers.NEVER
                        : node.now() + Intervals.holdTime(update.interval);
        node.selection.run(destination);
    }

    void retract(Destination destination, Neighbour neighbour) {
        Route route = destination.routeFrom(neighbour);
        if (route != null) {
            remove(route);
            node.selection.run(destination);
        }
    }

    void flush(Neighbour neighbour) {
        for (Route route = neighbour.routes; route != null; route = neighbour.routes) {
            remove(route);
            node.selection.run(route.destination);
        }
    }

    /** Runs selection for the neighbour's routes that a change affects. */
    void reselect(Neighbour neighbour, Predicate<Route> affected) {
        for (Route route = neighbour.routes; route != null; route = route.nextOfNeighbour) {
            if (affected.test(route)) {
                node.selection.run(route.destination);
            }
        }
    }

    /** Follows any change to a destination: files its next deadline, or drops it when empty. */
    void settle(Destination destination) {
        if (destination.isUnused()) {
            destinations.remove(destination.key, destination);
            destination.visitAt = Timers.NEVER;
        } else {
            wheel.visitBy(destination, destination.nextDeadline());
        }
    }

    void clear() {
        destinations.clear();
        wheel.clear();
    }

    private NextHopTable.Entry retain(Neighbour neighbour, Address address) {
        return node.nextHops.retain(new NextHop(neighbour.link.id, address));
    }

    private void remove(Route route) {
        route.unlink();
        node.nextHops.release(route.nextHop.forwarding);
    }

    private void expire(Destination destination) {
        long now = node.now();
        boolean changed = Source.collect(destination, now);
        for (Route route = destination.routes; route != null; route = route.next) {
            if (route.expiresAt <= now) {
                remove(route);
                changed = true;
            }
        }
        if (destination.hold != null && destination.hold.until <= now) {
            destination.hold = null;
            changed = true;
        }
        if (destination.retryAt <= now) {
            destination.retryAt = Timers.NEVER;
            changed = true;
        }
        if (changed) {
            node.selection.run(destination);
        }
        node.requests.expire(destination);
        settle(destination);
    }
}
