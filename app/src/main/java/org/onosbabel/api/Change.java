package org.onosbabel.api;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onosproject.net.DeviceId;

/** A change of an adjacency or of what a switch does with a prefix. */
public final class Change {

    /** Rises by one with each change that this ONOS instance learns of. Each has its own ids. */
    public final long id;

    public final Instant time;
    public final DeviceId device;
    public final BabelEvent.Type type;
    public final @Nullable PortName port;

    /** The neighbour, or the route's first next hop. */
    public final @Nullable IpAddress neighbour;

    public final @Nullable IpPrefix prefix;
    public final @Nullable IpPrefix srcPrefix;

    /** What happened, in words. */
    public final String description;

    /** Why, in words. */
    public final String cause;

    public Change(
            long id,
            Instant time,
            DeviceId device,
            BabelEvent.Type type,
            @Nullable PortName port,
            @Nullable IpAddress neighbour,
            @Nullable IpPrefix prefix,
            @Nullable IpPrefix srcPrefix,
            String description,
            String cause) {
        this.id = id;
        this.time = time;
        this.device = device;
        this.type = type;
        this.port = port;
        this.neighbour = neighbour;
        this.prefix = prefix;
        this.srcPrefix = srcPrefix;
        this.description = description;
        this.cause = cause;
    }
}
