package org.onosbabel.protocol.speaker;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;

/** One route of the table, as it was when asked for. */
public final class RouteView {
    public final RouteKey key;
    public final RouterId routerId;
    public final int seqno;
    public final int metric;
    public final int advertisedMetric;

    /** Null for a route of our own. */
    public final @Nullable NextHop nextHop;

    public final boolean feasible;
    public final boolean selected;

    RouteView(Route route) {
        key = route.destination.key;
        routerId = route.routerId;
        seqno = route.seqno;
        metric = route.metric();
        advertisedMetric = route.advertisedMetric;
        nextHop = route.nextHop.forwarding.nextHop();
        feasible = route.isFeasible();
        selected = route.equals(route.destination.selected);
    }

    RouteView(Node node, Destination destination, Destination.Origin origin) {
        key = destination.key;
        routerId = node.routerId;
        seqno = node.seqno;
        metric = origin.metric;
        advertisedMetric = origin.metric;
        nextHop = null;
        feasible = true;
        selected = destination.hasRoute() && destination.selected == null;
    }
}
