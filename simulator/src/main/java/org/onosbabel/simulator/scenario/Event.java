package org.onosbabel.simulator.scenario;

/** One line of a scenario, bound to the network that it acts on. */
public final class Event {
    /** The event that does nothing but ask for the route tables. */
    public static final String SHOW = "show";

    /** In milliseconds. */
    public final long time;

    /** The line, without its time. */
    public final String text;

    final Runnable action;

    Event(long time, String text, Runnable action) {
        this.time = time;
        this.text = text;
        this.action = action;
    }
}
