package org.onosbabel.app.config;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Prefix;

/** An immutable view of one switch's working ports, which any thread may read. */
public final class Ports {
    public static final Ports NONE = new Ports(List.of());

    private final Map<Long, Port> byNumber = new TreeMap<>();
    private final Map<Prefix, Port> subnets = new LinkedHashMap<>();

    public Ports(Collection<Port> ports) {
        ports.forEach(port -> byNumber.put(port.number, port));
        for (Port port : byNumber.values()) {
            port.subnets().forEach(subnet -> subnets.putIfAbsent(subnet, port));
        }
    }

    public @Nullable Port get(long number) {
        return byNumber.get(number);
    }

    public Collection<Port> all() {
        return Collections.unmodifiableCollection(byNumber.values());
    }

    /** Each connected subnet and its port: the lowest-numbered, when several have it. */
    public Map<Prefix, Port> subnets() {
        return Collections.unmodifiableMap(subnets);
    }

    /** The port with the longest subnet that holds this address, unless the address is ours. */
    public @Nullable Port ofHost(Address host) {
        Prefix best = null;
        for (Prefix subnet : subnets.keySet()) {
            if (subnet.contains(host) && (best == null || subnet.length() > best.length())) {
                best = subnet;
            }
        }
        Port port = best == null ? null : subnets.get(best);
        return port == null || port.owns(host) || !host.isUnicast() ? null : port;
    }
}
