package org.onosbabel.protocol.speaker;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.RouteRequest;
import org.onosbabel.protocol.wire.Update;

/** The destinations, and the acquisition and expiry of their routes (RFC 8966 section 3.5.3). */
final class RouteTable {
    private final Node node;
    private final Map<RouteKey, Destination> destinations = new LinkedHashMap<>();
    private final PrefixLengths lengths = new PrefixLengths();
    private final ExpiryWheel wheel;

    RouteTable(Node node) {
        this.node = node;
        wheel = new ExpiryWheel(node.timers, destinations.values(), this::expire);
    }

    @Nullable Destination find(RouteKey key) {
        return destinations.get(key);
    }

    Destination findOrCreate(RouteKey key) {
        Destination destination = destinations.get(key);
        return destination != null ? destination : create(key);
    }

    private Destination create(RouteKey key) {
        Destination destination = new Destination(key);
        destinations.put(key, destination);
        lengths.add(key);
        return destination;
    }

    /** Those whose forwarding state matches this packet, in the order of RFC 9079 section 4. */
    Stream<Destination> matches(Address destination, Address source) {
        return lengths.candidates(destination, source)
                .map(destinations::get)
                .filter(each -> each != null && each.forwarding.kind() != Forwarding.Kind.NONE);
    }

    Collection<Destination> destinations() {
        return destinations.values();
    }

    /** Takes an update with a finite metric. An unfeasible one is kept, to ask along it later. */
    void acquire(Neighbour neighbour, Update update) {
        Destination known = destinations.get(update.key);
        Route route = known == null ? null : known.routeFrom(neighbour);
        if (route == null && !node.quotas.admitsRoute(neighbour, known)) {
            return;
        }
        NextHopTable.Entry nextHop =
                node.nextHops.retain(
                        new NextHop(neighbour.link.id, requireNonNull(update.nextHop)), neighbour);
        if (nextHop == null) {
            if (route != null) {
                remove(route, Cause.NEXT_HOP); // Its old next hop is no longer vouched for.
            }
            return;
        }
        Destination destination = known != null ? known : create(update.key);
        if (route == null) {
            route = new Route(destination, neighbour, requireNonNull(update.routerId), nextHop);
            route.filter(node.filters);
            node.quotas.add(route);
            route.link();
            refresh(route, update);
        } else if (route.equals(destination.selected) && !nextHop.reachable) {
            node.nextHopChanges.putOff(route, update, nextHop);
        } else if (nextHop.equals(route.nextHop) && wouldStarve(route, update)) {
            // RFC 8966 section 3.5.3 lets us ignore it. The route serves until a new seqno comes.
            node.nextHops.release(nextHop.forwarding);
            route.outdated = true;
            node.selection.run(destination, Cause.UPDATE);
        } else {
            node.nextHopChanges.cancel(route);
            apply(route, update, nextHop);
        }
    }

    /** Whether the update makes the selected route unfeasible, with none to take its place. */
    private static boolean wouldStarve(Route route, Update update) {
        Destination destination = route.destination;
        if (!route.equals(destination.selected) || !route.routerId.equals(update.routerId)) {
            return false;
        }
        Source source = Source.find(destination, route.routerId);
        if (source == null || source.isImprovedBy(update.seqno, update.metric)) {
            return false;
        }
        for (Route other = destination.routes; other != null; other = other.next) {
            if (!other.equals(route) && other.isUsable() && other.isFeasible()) {
                return false;
            }
        }
        return true;
    }

    /** Changes an existing route. It takes over the caller's reference to the next hop. */
    void apply(Route route, Update update, NextHopTable.Entry nextHop) {
        node.nextHops.release(route.nextHop.forwarding);
        route.moveTo(nextHop);
        if (!route.routerId.equals(update.routerId)) {
            route.routerId = requireNonNull(update.routerId);
            route.asked = false;
            route.filter(node.filters);
        }
        refresh(route, update);
    }

    void retract(Destination destination, Neighbour neighbour) {
        Route route = destination.routeFrom(neighbour);
        if (route != null) {
            remove(route, Cause.RETRACTION);
        }
    }

    void flush(Neighbour neighbour) {
        node.nextHops.bypass(List.of(neighbour));
        flush(
                neighbour,
                key -> true,
                neighbour.cost() == Metric.INFINITY ? Cause.NEIGHBOUR_LOST : Cause.RETRACTION);
    }

    /** Removes the neighbour's routes that match. */
    void flush(Neighbour neighbour, Predicate<RouteKey> unwanted, Cause cause) {
        forEach(
                List.copyOf(neighbour.routes.values()),
                route -> {
                    if (unwanted.test(route.destination.key)) {
                        remove(route, cause);
                    }
                });
    }

    /** Runs selection for the routes of a neighbour whose cost has changed. */
    void reselect(Neighbour neighbour) {
        if (neighbour.cost() == Metric.INFINITY) {
            node.nextHops.bypass(List.of(neighbour));
        }
        Cause cause = neighbour.cost() == Metric.INFINITY ? Cause.NEIGHBOUR_LOST : Cause.LINK_COST;
        forEach(neighbour.routes.values(), route -> node.selection.run(route.destination, cause));
    }

    /** Runs selection for those of a neighbour's routes that use this next hop. */
    void reselect(Neighbour neighbour, NextHopTable.Entry nextHop) {
        Route first = neighbour.routes.get(nextHop);
        if (first != null) {
            forEach(List.of(first), route -> node.selection.run(route.destination, Cause.NEXT_HOP));
        }
    }

    /** Puts every route through the filters again. */
    void refilter() {
        for (Destination destination : List.copyOf(destinations.values())) {
            if (destination.origin != null) {
                destination.origin.filter(node, destination.key);
            }
            for (Route route = destination.routes; route != null; route = route.next) {
                route.filter(node.filters);
            }
            node.selection.run(destination, Cause.CONFIGURATION);
        }
    }

    /** Follows any change to a destination: files its next deadline, or drops it when empty. */
    void settle(Destination destination) {
        if (destination.isUnused()) {
            if (destinations.remove(destination.key, destination)) {
                lengths.remove(destination.key);
                node.quotas.release(destination);
            }
            destination.visitAt = Timers.NEVER;
            node.refusals.forget(destination);
        } else {
            wheel.visitBy(destination, destination.nextDeadline());
        }
    }

    void clear() {
        destinations.clear();
        lengths.clear();
        wheel.clear();
    }

    private static void forEach(Collection<Route> lists, Consumer<Route> action) {
        for (Route first : lists) {
            for (Route route = first; route != null; route = route.nextOfNeighbour) {
                action.accept(route);
            }
        }
    }

    private void refresh(Route route, Update update) {
        route.outdated = false;
        route.seqno = update.seqno;
        route.advertisedMetric = update.metric;
        boolean expires = update.interval != Update.NOT_REPEATED;
        route.expiresAt = expires ? node.now() + Intervals.holdTime(update.interval) : Timers.NEVER;
        route.refreshMargin = expires ? (int) Intervals.millis(update.interval) / 2 : 0;
        node.selection.run(route.destination, Cause.UPDATE);
    }

    private void remove(Route route, Cause cause) {
        route.unlink();
        node.quotas.remove(route);
        node.nextHopChanges.cancel(route);
        node.nextHops.release(route.nextHop.forwarding);
        node.selection.run(route.destination, cause);
        node.acknowledgments.routeRemoved(route.neighbour, route.destination);
    }

    private void expire(Destination destination) {
        long now = node.now();
        boolean changed = Source.collect(destination, now);
        for (Route route = destination.routes; route != null; route = route.next) {
            if (route.expiresAt <= now) {
                remove(route, Cause.EXPIRY);
            }
        }
        if (destination.hold != null && destination.hold.until <= now) {
            destination.hold = null;
            changed = true;
        }
        if (changed || destination.reviewAt <= now) {
            node.selection.run(destination, Cause.TIMER);
        }
        Route selected = destination.selected;
        if (selected != null && selected.expiresAt - selected.refreshMargin <= now) {
            // RFC 8966 section 3.8.2.3.
            selected.refreshMargin = 0;
            selected.neighbour.link.outbox.unicast(
                    selected.neighbour.address, new RouteRequest(destination.key));
        }
        node.requests.expire(destination);
        settle(destination);
    }
}
