package org.onosbabel.protocol.speaker;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.RouterId;

/** A destination's route as of its last triggered update. */
final class Announcement {
    final RouterId routerId;

    final char seqno;

    /** Infinite for a route of our own that is installed but not redistributed. */
    final char metric;

    /** The interface that it was learnt on. */
    final @Nullable Interface via;

    Announcement(RouterId routerId, int seqno, int metric, @Nullable Interface via) {
        this.routerId = routerId;
        this.seqno = (char) seqno;
        this.metric = (char) metric;
        this.via = via;
    }
}
