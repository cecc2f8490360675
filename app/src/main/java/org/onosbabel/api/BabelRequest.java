package org.onosbabel.api;

import org.onlab.packet.IpPrefix;
import org.onosproject.net.DeviceId;

/** A pending seqno request (RFC 8966 section 3.2.7). */
public final class BabelRequest {

    public final DeviceId device;
    public final IpPrefix prefix;
    public final IpPrefix srcPrefix;
    public final String routerId;
    public final int seqno;

    /** Whether it was passed on for a neighbour. */
    public final boolean forwarded;

    public final int resends;

    /** In so many seconds it is resent or given up. */
    public final double expires;

    public BabelRequest(
            DeviceId device,
            IpPrefix prefix,
            IpPrefix srcPrefix,
            String routerId,
            int seqno,
            boolean forwarded,
            int resends,
            double expires) {
        this.device = device;
        this.prefix = prefix;
        this.srcPrefix = srcPrefix;
        this.routerId = routerId;
        this.seqno = seqno;
        this.forwarded = forwarded;
        this.resends = resends;
        this.expires = expires;
    }
}
