package org.onosbabel.protocol.wire;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;

/**
 * Advertises or retracts one route (RFC 8966 section 4.6.9). Only a retraction may lack the
 * router-id and the next hop; one that is written with no next hop uses the packet's source.
 */
public final class Update implements Tlv {
    /** The interval of an update that will not be repeated. */
    public static final int NOT_REPEATED = 0xffff;

    public final RouteKey key;
    public final @Nullable RouterId routerId;
    public final int seqno;
    public final int metric;
    public final int interval;
    public final @Nullable Address nextHop;

    public Update(
            RouteKey key,
            @Nullable RouterId routerId,
            int seqno,
            int metric,
            int interval,
            @Nullable Address nextHop) {
        this.key = key;
        this.routerId = routerId;
        this.seqno = seqno;
        this.metric = metric;
        this.interval = interval;
        this.nextHop = nextHop;
    }

    public boolean isRetraction() {
        return metric == Metric.INFINITY;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.update(this);
    }

    @Override
    public String toString() {
        return "update "
                + key
                + " metric "
                + metric
                + " seqno "
                + seqno
                + " interval "
                + interval
                + (routerId == null ? "" : " id " + routerId)
                + (nextHop == null ? "" : " via " + nextHop);
    }
}
