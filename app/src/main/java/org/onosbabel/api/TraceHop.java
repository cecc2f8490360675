package org.onosbabel.api;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;

/** What one switch does with a packet. */
public final class TraceHop {
    /** What becomes of the packet. All but the first end a trace. */
    public enum Outcome {
        /** To another of our switches. */
        FORWARDED,
        /** To a router that is not one of our switches. */
        HANDED_OVER,
        /** Onto a connected subnet. */
        DELIVERED,
        /** It is for the switch itself. */
        LOCAL,
        DROPPED,
        NO_ROUTE,
        /** It has been at this switch before. */
        LOOP,
        /** The switch's router does not run, or could not be asked. */
        UNKNOWN
    }

    public final DeviceId device;
    public final Outcome outcome;

    /** Why, in words. */
    public final String reason;

    /** The route that takes the packet. */
    public final @Nullable BabelRoute route;

    /** Its backup and its other multipath members. */
    public final List<BabelRoute> alternates;

    /** Routes in use that match too, but are less specific. */
    public final List<BabelRoute> outranked;

    public TraceHop(
            DeviceId device,
            Outcome outcome,
            String reason,
            @Nullable BabelRoute route,
            List<BabelRoute> alternates,
            List<BabelRoute> outranked) {
        this.device = device;
        this.outcome = outcome;
        this.reason = reason;
        this.route = route;
        this.alternates = List.copyOf(alternates);
        this.outranked = List.copyOf(outranked);
    }
}
