package org.onosbabel.protocol.speaker;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.policy.Filters;

/**
 * An entry of the route table (RFC 8966 section 3.2.6). A retracted route is removed at once: the
 * destination's {@link Hold} does the work of the RFC's entry with an infinite metric.
 */
final class Route extends Link<Route> {
    final Destination destination;
    final Neighbour neighbour;
    RouterId routerId;
    NextHopTable.Entry nextHop;
    int seqno;
    int advertisedMetric;
    long expiresAt;

    /** How long before it expires we ask for it, or 0 once we have. */
    int refreshMargin;

    /** What the input filter adds: infinity if it denies the route, which is kept all the same. */
    private int addedMetric;

    private @Nullable SmoothedMetric smoothed;

    /** Whether the neighbour has been sent our pending seqno request. */
    boolean asked;

    /** Its last update was unfeasible, and was ignored. */
    boolean outdated;

    @Nullable Route previousOfNeighbour;
    @Nullable Route nextOfNeighbour;

    Route(
            Destination destination,
            Neighbour neighbour,
            RouterId routerId,
            NextHopTable.Entry nextHop) {
        this.destination = destination;
        this.neighbour = neighbour;
        this.routerId = routerId;
        this.nextHop = nextHop;
    }

    int metric() {
        return Metric.add(neighbour.cost(), advertisedMetric + addedMetric);
    }

    boolean isFiltered() {
        return addedMetric == Metric.INFINITY;
    }

    void filter(Filters filters) {
        addedMetric = filters.in(destination.key, routerId, neighbour.link.id, neighbour.address);
    }

    /** Brings the smoothed metric up to date. It starts afresh when the route has been down. */
    void smooth(long now) {
        int hysteresis = neighbour.link.options.hysteresis;
        if (hysteresis == 0 || metric() == Metric.INFINITY) {
            smoothed = null;
        } else if (smoothed == null) {
            smoothed = new SmoothedMetric(metric(), now);
        } else {
            smoothed.update(metric(), now, Intervals.millis(hysteresis));
        }
    }

    double smoothedMetric() {
        return smoothed == null ? metric() : smoothed.value();
    }

    /** Whether it could carry packets, feasible or not. */
    boolean isUsable() {
        return metric() != Metric.INFINITY && nextHop.reachable;
    }

    /** RFC 8966 section 3.5.1. */
    boolean isFeasible() {
        Source source = Source.find(destination, routerId);
        Ceilings ceilings = neighbour.node.ceilings;
        return (source == null
                        ? Source.hasRoom(destination) && ceilings.hasRoomFor(this)
                        : source.isImprovedBy(seqno, advertisedMetric))
                && !ceilings.blocks(this);
    }

    void link() {
        next = destination.routes;
        destination.routes = this;
        joinNeighbour();
    }

    /** Leaves this route's own links as they are, so that a walk can go on from it. */
    void unlink() {
        destination.routes = without(destination.routes, this::equals);
        leaveNeighbour();
    }

    void moveTo(NextHopTable.Entry other) {
        if (!other.equals(nextHop)) {
            leaveNeighbour();
            nextHop = other;
            joinNeighbour();
        }
    }

    private void joinNeighbour() {
        previousOfNeighbour = null;
        nextOfNeighbour = neighbour.routes.put(nextHop, this);
        if (nextOfNeighbour != null) {
            nextOfNeighbour.previousOfNeighbour = this;
        }
    }

    private void leaveNeighbour() {
        if (nextOfNeighbour != null) {
            nextOfNeighbour.previousOfNeighbour = previousOfNeighbour;
        }
        if (previousOfNeighbour != null) {
            previousOfNeighbour.nextOfNeighbour = nextOfNeighbour;
        } else if (nextOfNeighbour != null) {
            neighbour.routes.put(nextHop, nextOfNeighbour);
        } else {
            neighbour.routes.remove(nextHop);
        }
    }
}
