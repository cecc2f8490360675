package org.onosbabel.app.pipeline;

/** Why a frame comes to the controller. Each reason has its own rate, and its own shutter. */
public enum Punt {
    BABEL,
    /** ARP and Neighbour Discovery. */
    RESOLUTION,
    /** For one of the switch's own addresses. */
    LOCAL,
    /** For a host whose MAC the switch lacks. */
    HOST,
    NO_ROUTE,
    /** Its hop limit is spent. */
    EXPIRED
}
