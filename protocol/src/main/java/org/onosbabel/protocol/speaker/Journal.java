package org.onosbabel.protocol.speaker;

import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;

/** Hears what a speaker decides, and why. It must not call back into the speaker. */
public interface Journal {
    Journal NONE = new Journal() {};

    default void forwardingChanged(RouteKey key, Forwarding from, Forwarding to, Cause cause) {}

    default void adjacencyChanged(long interfaceId, Address neighbour, boolean up, Cause cause) {}
}
