package org.onosbabel.api;

import org.jspecify.annotations.Nullable;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;

/** A configured switch. The figures are 0 where its router does not run, or is unreachable. */
public final class BabelSwitch {
    /** Whether its router runs. */
    public enum State {
        /** On any ONOS instance. */
        RUNNING,
        /** The switch is not connected. */
        DISCONNECTED,
        /**
         * Another ONOS instance is its master. The service asks that one, and so never says this.
         */
        ELSEWHERE,
        /** Its router could not be asked, and may well be forwarding. */
        UNREACHABLE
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

    /** The id of the ONOS instance that is its master. Null if it has none, or is not connected. */
    public final @Nullable String instance;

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
        this(
                device,
                state,
                selfRouterId,
                selfSeqno,
                mac,
                linkLocal,
                drained,
                neighbours,
                routes,
                hosts,
                nextHopEntries,
                groups,
                null);
    }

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
            int groups,
            @Nullable String instance) {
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
        this.instance = instance;
    }
}
