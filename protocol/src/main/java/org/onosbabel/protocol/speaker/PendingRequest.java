package org.onosbabel.protocol.speaker;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.RouterId;

/** An entry of the table of pending seqno requests (RFC 8966 section 3.2.7). */
final class PendingRequest extends Link<PendingRequest> {
    final RouterId routerId;
    int seqno;
    long deadline;

    /** Only a request that we make for ourselves is resent. */
    boolean own;

    int resends;

    /** When we last forwarded a neighbour's copy of it. */
    long forwardedAt = Long.MIN_VALUE;

    private PendingRequest(RouterId routerId, int seqno) {
        this.routerId = routerId;
        this.seqno = seqno;
    }

    static @Nullable PendingRequest find(Destination destination, RouterId routerId) {
        PendingRequest request = destination.requests;
        while (request != null && !request.routerId.equals(routerId)) {
            request = request.next;
        }
        return request;
    }

    static PendingRequest add(Destination destination, RouterId routerId, int seqno) {
        PendingRequest request = new PendingRequest(routerId, seqno);
        request.next = destination.requests;
        destination.requests = request;
        return request;
    }
}
