package org.onosbabel.api;

import org.onosproject.event.AbstractEvent;

/** Tells listeners of a {@link Change}. */
public final class BabelEvent extends AbstractEvent<BabelEvent.Type, Change> {
    /** The kinds of change. A route's is told when it is decided, before the switch confirms it. */
    public enum Type {
        NEIGHBOUR_UP,
        NEIGHBOUR_DOWN,
        ROUTE_ADDED,
        ROUTE_CHANGED,
        /** The prefix is held, or gone. */
        ROUTE_LOST,
        /** Stands for a switch's route changes past the first 100 of a second. */
        MANY_ROUTES_CHANGED,
        /** The same for its neighbours. */
        MANY_NEIGHBOURS_CHANGED,
        DRAINED,
        UNDRAINED
    }

    public BabelEvent(Change change) {
        super(change.type, change, change.time.toEpochMilli());
    }
}
