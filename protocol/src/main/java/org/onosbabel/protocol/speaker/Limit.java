package org.onosbabel.protocol.speaker;

/** What neighbours could otherwise grow without end. A port is the interfaces of one carrier. */
public enum Limit {
    ROUTES_PER_NEIGHBOUR(SpeakerCounter.ROUTES_OVER_LIMIT),
    /** With the destinations that outlive their last route. */
    ROUTES_PER_PORT(SpeakerCounter.ROUTES_OVER_LIMIT),
    ROUTES_PER_SWITCH(SpeakerCounter.ROUTES_OVER_LIMIT),
    NEXT_HOPS_PER_NEIGHBOUR(SpeakerCounter.ROUTES_OVER_LIMIT),
    NEXT_HOPS_PER_PORT(SpeakerCounter.ROUTES_OVER_LIMIT),
    /** For each interface, since each is a link of its own. */
    NEIGHBOURS_PER_PORT(SpeakerCounter.NEIGHBOURS_REFUSED),
    /** Router-ids that have a seqno ceiling, which a checkpoint must hold. */
    ORIGINS_PER_PORT(SpeakerCounter.ROUTES_OVER_LIMIT),
    ORIGINS_PER_SWITCH(SpeakerCounter.ROUTES_OVER_LIMIT),
    /** Pending seqno requests: those forwarded for the port, and our own along its routes. */
    REQUESTS_PER_PORT(SpeakerCounter.REQUESTS_OVER_LIMIT);

    final SpeakerCounter counter;

    Limit(SpeakerCounter counter) {
        this.counter = counter;
    }
}
