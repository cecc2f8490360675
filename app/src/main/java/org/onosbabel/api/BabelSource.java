package org.onosbabel.api;

import org.onlab.packet.IpPrefix;
import org.onosproject.net.DeviceId;

/** An entry of the source table: a feasibility distance (RFC 8966 section 3.2.5). */
public final class BabelSource {

    public final DeviceId device;
    public final IpPrefix prefix;
    public final IpPrefix srcPrefix;
    public final String routerId;
    public final int seqno;
    public final int metric;

    /** In so many seconds. */
    public final double expires;

    public BabelSource(
            DeviceId device,
            IpPrefix prefix,
            IpPrefix srcPrefix,
            String routerId,
            int seqno,
            int metric,
            double expires) {
        this.device = device;
        this.prefix = prefix;
        this.srcPrefix = srcPrefix;
        this.routerId = routerId;
        this.seqno = seqno;
        this.metric = metric;
        this.expires = expires;
    }
}
