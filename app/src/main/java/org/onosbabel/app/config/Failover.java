package org.onosbabel.app.config;

/** What a switch does with a route's other feasible next hops. */
public final class Failover {
    public final boolean backups;
    public final boolean multipath;

    /** Whether the switch is asked to choose among them itself. */
    public final boolean groups;

    Failover(Field options) {
        backups = options.get("backups").bool(true);
        multipath = options.get("multipath").bool(false);
        groups = options.get("groups").bool(true);
        if (multipath && !groups) {
            throw options.get("multipath").invalid("needs groups");
        }
    }
}
