package org.onosbabel.web.rest;

import java.util.List;
import java.util.Map;
import org.onosbabel.api.BabelNeighbour;
import org.onosbabel.api.BabelPort;
import org.onosbabel.api.BabelSwitch;
import org.onosbabel.api.Finding;

/** All the state that does not grow with the routes: what the map and the metrics are made of. */
final class Overview {
    public final List<BabelSwitch> switches;
    public final List<BabelPort> ports;
    public final List<BabelNeighbour> neighbours;
    public final List<Finding> findings;
    public final Map<String, String> names;

    Overview(
            List<BabelSwitch> switches,
            List<BabelPort> ports,
            List<BabelNeighbour> neighbours,
            List<Finding> findings,
            Map<String, String> names) {
        this.switches = switches;
        this.ports = ports;
        this.neighbours = neighbours;
        this.findings = findings;
        this.names = names;
    }
}
