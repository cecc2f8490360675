package org.onosbabel.protocol.wire;

import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;

/** Asks a route's originator for a newer seqno (RFC 8966 section 4.6.11). */
public final class SeqnoRequest implements Tlv {
    public final RouteKey key;
    public final RouterId routerId;
    public final int seqno;
    public final int hopCount;

    public SeqnoRequest(RouteKey key, RouterId routerId, int seqno, int hopCount) {
        this.key = key;
        this.routerId = routerId;
        this.seqno = seqno;
        this.hopCount = hopCount;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.seqnoRequest(this);
    }

    @Override
    public String toString() {
        return "seqno-request " + key + " seqno " + seqno + " id " + routerId + " hops " + hopCount;
    }
}
