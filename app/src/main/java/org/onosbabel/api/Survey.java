package org.onosbabel.api;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import org.onosproject.net.DeviceId;

/** State that does not grow with the routes. The parts that were not asked for are empty. */
public final class Survey {
    /** What can be asked for. */
    public enum Part {
        SWITCHES,
        PORTS,
        NEIGHBOURS,
        COUNTERS,
        FINDINGS
    }

    /** The missing ones too, as unreachable. */
    public final List<BabelSwitch> switches;

    public final List<BabelPort> ports;
    public final List<BabelNeighbour> neighbours;
    public final Map<DeviceId, Map<String, Long>> counters;
    public final List<Finding> findings;
    public final List<MissingSwitch> missing;

    public Survey(
            List<BabelSwitch> switches,
            List<BabelPort> ports,
            List<BabelNeighbour> neighbours,
            Map<DeviceId, Map<String, Long>> counters,
            List<Finding> findings,
            List<MissingSwitch> missing) {
        this.switches = List.copyOf(switches);
        this.ports = List.copyOf(ports);
        this.neighbours = List.copyOf(neighbours);
        this.counters = ImmutableMap.copyOf(Maps.transformValues(counters, ImmutableMap::copyOf));
        this.findings = List.copyOf(findings);
        this.missing = List.copyOf(missing);
    }
}
