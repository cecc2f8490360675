package org.onosbabel.app.router;

/** What a router counts, beside its speaker. */
public enum RouterCounter {
    /** Babel, ARP or NDP frames that failed a check below the Babel layer. */
    FRAMES_MALFORMED,
    /** Packet-ins dropped for being over a port's rate, or for a full queue. */
    FRAMES_SHED,
    /** Packets for a host that did not answer, or that there was no room to wait for. */
    PACKETS_UNRESOLVED,
    RULES_REFUSED,
    STORE_ERRORS,
    /** Exceptions caught on the router's thread. Each is a bug. */
    INTERNAL_ERRORS
}
