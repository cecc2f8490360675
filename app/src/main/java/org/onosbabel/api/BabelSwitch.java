package org.onosbabel.api;

import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;

/** A configured switch. The figures are 0 where its router does not run here. */
public final class BabelSwitch {
    /** Whether its router runs. */
    public enum State {
        RUNNING,
        /** The switch is not connected. */
        DISCONNECTED,
        /** Another ONOS instance is its master. */
        ELSEWHERE
    }

    public final DeviceId device;
    public final State state;
    public final String selfRouterId;
    public final int selfSeqno;
    public final MacAddress mac;
    public final IpAddress linkLocal;
    public final boolean drained;

    /** Those that are up. */
    public final int neighbours;

    /** Prefixes with a route in use. */
    public final int routes;

    public final int hosts;
    public final int nextHopEntries;
    public final int groups;

    public BabelSwitch(
            DeviceId device,
            State state,
            String selfRouterId,
            int selfSeqno,
            MacAddress mac,
            IpAddress linkLocal,
            boolean drained,
            int neighbours,
            int routes,
            int hosts,
            int nextHopEntries,
            int groups) {
        this.device = device;
        this.state = state;
        this.selfRouterId = selfRouterId;
        this.selfSeqno = selfSeqno;
        this.mac = mac;
        this.linkLocal = linkLocal;
        this.drained = drained;
        this.neighbours = neighbours;
        this.routes = routes;
        this.hosts = hosts;
        this.nextHopEntries = nextHopEntries;
        this.groups = groups;
    }
}
