package org.onosbabel.app.config;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.MacAddress;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.policy.Filters;
import org.onosproject.net.DeviceId;

/** One switch's configuration, and the identity that follows from its datapath id. */
public final class SwitchConfig {
    // Neighbours and hosts remember what these give, so they must never change.
    private static final long IDENTIFIER_PATTERN = 0x02ba_be10_0000_0000L;
    private static final long MAC_PATTERN = 0x02ba_be00_0000L;
    private static final long MAC_BITS = 0xff_ffff_ffffL;

    public final DeviceId deviceId;
    public final RouterId routerId;
    public final Address linkLocal;

    /** The router MAC of every port whose interface names none. */
    public final MacAddress mac;

    public final Tables tables;
    public final Filters filters;
    public final Failover failover;
    public final ImmutableMap<Long, PortConfig> ports;

    /** Addresses that belong to no port. */
    public final ImmutableList<Address> addresses;

    public final ImmutableList<StaticRoute> routes;

    SwitchConfig(
            long datapathId,
            @Nullable RouterId routerId,
            Tables tables,
            Filters filters,
            Map<Long, PortConfig> ports,
            List<Address> addresses,
            List<StaticRoute> routes,
            Failover failover) {
        this.failover = failover;
        long identifier = datapathId ^ IDENTIFIER_PATTERN;
        if (!RouterId.isValid(identifier)) {
            identifier ^= 1;
        }
        deviceId = DeviceId.deviceId(String.format("of:%016x", datapathId));
        this.routerId = routerId != null ? routerId : RouterId.of(identifier);
        linkLocal = Address.linkLocal(identifier);
        // A local MAC has room for 40 bits; the other 24 are spread over them.
        long folded = datapathId ^ (datapathId >>> 40) * 0x9e_3779_b97fL;
        mac = MacAddress.valueOf(MAC_PATTERN ^ (folded & MAC_BITS));
        this.tables = tables;
        this.filters = filters;
        this.ports = ImmutableMap.copyOf(ports);
        this.addresses = ImmutableList.copyOf(addresses);
        this.routes = ImmutableList.copyOf(routes);
    }

    /** Whether a running router can take the other configuration without starting again. */
    public boolean isSameRouter(SwitchConfig other) {
        return routerId.equals(other.routerId) && tables.equals(other.tables);
    }
}
