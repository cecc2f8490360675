package org.onosbabel.app.config;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.speaker.NextHop;

/** A configured route: to a next hop that need not speak Babel, or one that drops. */
public final class StaticRoute {
    public final RouteKey key;
    public final int metric;

    /** Null if the route drops. */
    public final @Nullable Address via;

    /** Null if the connected subnets are to tell. */
    private final @Nullable Long portId;

    StaticRoute(RouteKey key, int metric, @Nullable Address via, @Nullable Long portId) {
        this.key = key;
        this.metric = metric;
        this.via = via;
        this.portId = portId;
    }

    /** Null if the route drops, or no working port leads to its next hop. */
    public @Nullable NextHop nextHop(Ports ports) {
        if (via == null) {
            return null;
        }
        Port port = portId == null ? ports.ofHost(via) : ports.get(portId);
        return port == null ? null : new NextHop(port.id, via);
    }

    /** Whether nothing but a connected subnet can tell its port. */
    public boolean needsSubnet() {
        return via != null && portId == null;
    }
}
