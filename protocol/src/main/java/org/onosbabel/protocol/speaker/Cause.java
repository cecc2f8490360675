package org.onosbabel.protocol.speaker;

/** Why a route or an adjacency changed. */
public enum Cause {
    UPDATE("an update came"),
    RETRACTION("a neighbour retracted it"),
    EXPIRY("it was not refreshed in time"),
    LINK_COST("a link's cost changed"),
    NEIGHBOUR_LOST("a neighbour was lost"),
    NEXT_HOP("a next hop began or ceased to answer"),
    OWN_ROUTE("a route of the switch's own came or went"),
    CONFIGURATION("the configuration changed"),
    SWITCH("the switch refused or lost a rule"),
    TAKEOVER("its next hop did not confirm it after a change of master"),
    HOLD_OVER("no neighbour relies on it any more"),
    TIMER("a hold, a distance or a wait ran out"),
    HEARD("it is heard both ways"),
    HELLOS_MISSED("its Hellos stopped"),
    NOT_HEARD_BACK("it does not hear us, or has taken leave"),
    RESTART("it restarted"),
    INTERFACE_DOWN("the port went down or was reconfigured");

    public final String words;

    Cause(String words) {
        this.words = words;
    }
}
