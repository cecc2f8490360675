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

    /** For a route whose next hop no configured port leads to. */
    public String whyWithoutPort() {
        return "the static route to "
                + key
                + " is unused, since "
                + (portId == null
                        ? via + " is no host on a connected subnet"
                        : "its port has no such VLAN");
    }
}
