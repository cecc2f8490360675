package org.onosbabel.lab.topology;

import java.util.List;

/** A cable between two ports, or a shared segment that joins more. */
public final class Link {
    private final List<Port> ends;

    Link(List<Port> ends) {
        this.ends = List.copyOf(ends);
    }

    public List<Port> ends() {
        return ends;
    }
}
