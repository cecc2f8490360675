package org.onosbabel.protocol.speaker;

/** Keeps a retracted prefix from falling to a shorter one (RFC 8966 section 3.5.4). */
final class Hold {
    final Destination destination;

    /** By then every route that a neighbour has through us has expired. */
    final long until;

    /** Interfaces on which some neighbour has not yet acknowledged the retraction. */
    int unacknowledged;

    Hold(Destination destination, long until) {
        this.destination = destination;
        this.until = until;
    }

    boolean isCurrent() {
        return equals(destination.hold);
    }
}
