package org.onosbabel.simulator.network;

import java.util.ArrayList;
import java.util.List;

/** A cable or a shared segment. Routers join it with {@link Router#addPort}. */
public final class Link {
    final boolean isCable;
    final List<Port> ends = new ArrayList<>();

    /** The count includes hosts, which are not simulated. */
    public Link(int endCount) {
        isCable = endCount == 2;
    }
}
