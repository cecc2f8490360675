package org.onosbabel.simulator.check;

/** The loops that Babel does not promise to prevent. Each must still clear. */
public enum LoopCause {
    /** Feasibility is kept for each origin apart (RFC 8966 section 2.7). */
    SEVERAL_ORIGINS("the prefix has several origins"),

    /** Distances and holds do not survive a restart, but the neighbours' routes may. */
    RESTART("a route outlived its next hop's restart"),

    /** Only reachable neighbours must acknowledge a retraction (RFC 8966 section 3.5.4). */
    UNREACHABLE_NEIGHBOUR("a hold did not wait for an unreachable neighbour"),

    /** A retraction and the update before it bear the same seqno, so their order is not known. */
    OVERTAKEN_UPDATE("an update arrived after its retraction"),

    /** The RFC's timers allow nothing for a late packet, or for a switch that keeps a rule. */
    OUTLASTED_TIMER("a rule outlasted its next hop's timer");

    private final String description;

    LoopCause(String description) {
        this.description = description;
    }

    @Override
    public String toString() {
        return description;
    }
}
