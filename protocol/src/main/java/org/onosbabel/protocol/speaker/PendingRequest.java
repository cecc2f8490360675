package org.onosbabel.protocol.speaker;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.RouterId;

/**
 * An entry of the table of pending seqno requests (RFC 8966 section 3.2.7). Our own request and
 * those that we forward have an entry each, so that neither changes the other.
 */
final class PendingRequest extends Link<PendingRequest> {
    final RouterId routerId;

    /** Only a request that we make for ourselves is resent. */
    final boolean own;

    /** The highest that was asked for. */
    int seqno;

    long deadline;
    int resends;

    // The last request that we forwarded.
    int forwardedSeqno;
    long forwardedAt;

    /** Our route's seqno, as the requesters know it. Any rise may be what one of them waits for. */
    int knownSeqno;

    private final Quotas.Share share;

    private PendingRequest(RouterId routerId, boolean own, int seqno, Quotas.Share share) {
        this.share = share;
        this.routerId = routerId;
        this.own = own;
        this.seqno = seqno;
    }

    static @Nullable PendingRequest find(Destination destination, RouterId routerId, boolean own) {
        PendingRequest request = destination.requests;
        while (request != null && !(request.own == own && request.routerId.equals(routerId))) {
            request = request.next;
        }
        return request;
    }

    static void removeIf(Destination destination, Predicate<PendingRequest> unwanted) {
        for (PendingRequest each = destination.requests; each != null; each = each.next) {
            if (unwanted.test(each)) {
                each.share.requests--;
            }
        }
        destination.requests = without(destination.requests, unwanted);
    }

    static PendingRequest add(
            Destination destination,
            RouterId routerId,
            boolean own,
            int seqno,
            Quotas.Share share) {
        PendingRequest request = new PendingRequest(routerId, own, seqno, share);
        share.requests++;
        request.next = destination.requests;
        destination.requests = request;
        return request;
    }
}
