package org.onosbabel.protocol.wire;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.RouteKey;

/** Asks for one route or, with no key, for a full dump (RFC 8966 section 4.6.10). */
public final class RouteRequest implements Tlv {
    public static final RouteRequest WILDCARD = new RouteRequest(null);

    public final @Nullable RouteKey key;

    public RouteRequest(@Nullable RouteKey key) {
        this.key = key;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.routeRequest(this);
    }

    @Override
    public String toString() {
        return "route-request " + (key == null ? "any" : key);
    }
}
