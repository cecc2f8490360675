package org.onosbabel.api;

import org.jspecify.annotations.Nullable;
import org.onlab.packet.IpAddress;
import org.onosproject.net.DeviceId;

/** An entry of the neighbour table (RFC 9046 section 3.5). A cost of 65535 is infinite. */
public final class BabelNeighbour {

    public final DeviceId device;
    public final PortName port;
    public final IpAddress address;

    /** The switch that it is, if it is one of ours. */
    public final @Nullable DeviceId peer;

    public final boolean up;

    /** Seconds since it came up or went down. */
    public final double since;

    /** One digit for each of the last Hellos, the newest first: 1 if it came. */
    public final String helloMcastHistory;

    public final String helloUcastHistory;
    public final int rxcost;
    public final int txcost;
    public final int cost;

    /** In milliseconds, where it is measured. */
    public final @Nullable Double rtt;

    public final int routes;
    public final int routesInUse;

    /** Known if it announces a route with metric 0. It shows one router on several links. */
    public final @Nullable String routerId;

    public BabelNeighbour(
            DeviceId device,
            PortName port,
            IpAddress address,
            @Nullable DeviceId peer,
            boolean up,
            double since,
            String helloMcastHistory,
            String helloUcastHistory,
            int rxcost,
            int txcost,
            int cost,
            @Nullable Double rtt,
            int routes,
            int routesInUse) {
        this(
                device,
                port,
                address,
                peer,
                up,
                since,
                helloMcastHistory,
                helloUcastHistory,
                rxcost,
                txcost,
                cost,
                rtt,
                routes,
                routesInUse,
                null);
    }

    public BabelNeighbour(
            DeviceId device,
            PortName port,
            IpAddress address,
            @Nullable DeviceId peer,
            boolean up,
            double since,
            String helloMcastHistory,
            String helloUcastHistory,
            int rxcost,
            int txcost,
            int cost,
            @Nullable Double rtt,
            int routes,
            int routesInUse,
            @Nullable String routerId) {
        this.device = device;
        this.port = port;
        this.address = address;
        this.peer = peer;
        this.up = up;
        this.since = since;
        this.helloMcastHistory = helloMcastHistory;
        this.helloUcastHistory = helloUcastHistory;
        this.rxcost = rxcost;
        this.txcost = txcost;
        this.cost = cost;
        this.rtt = rtt;
        this.routes = routes;
        this.routesInUse = routesInUse;
        this.routerId = routerId;
    }
}
