package org.onosbabel.app.config;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.MacAddress;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Martians;
import org.onosbabel.protocol.Prefix;
import org.onosproject.net.host.InterfaceIpAddress;
import org.onosproject.net.intf.Interface;

/** A configured port that is up: its options joined with its ONOS interfaces. */
public final class Port {
    public final long number;
    public final PortConfig config;
    public final MacAddress mac;
    public final Address linkLocal;

    /** Each address of the switch on this port, with its subnet. */
    public final ImmutableMap<Address, Prefix> addresses;

    /** Takes the port's untagged interfaces; the first MAC among them is the router MAC. */
    public Port(SwitchConfig owner, long number, List<Interface> interfaces) {
        this.number = number;
        config = requireNonNull(owner.ports.get(number));
        linkLocal = owner.linkLocal;
        mac =
                interfaces.stream()
                        .map(each -> each.mac())
                        .filter(each -> each != null && !each.equals(MacAddress.NONE))
                        .findFirst()
                        .orElse(owner.mac);
        Map<Address, Prefix> subnets = new LinkedHashMap<>();
        for (Interface each : interfaces) {
            for (InterfaceIpAddress ip : each.ipAddressesList()) {
                Address address = Address.of(ip.ipAddress().toOctets());
                subnets.putIfAbsent(address, Prefix.of(address, ip.subnetAddress().prefixLength()));
            }
        }
        addresses = ImmutableMap.copyOf(subnets);
    }

    public boolean owns(Address address) {
        return address.equals(linkLocal) || addresses.containsKey(address);
    }

    /** The subnets to route and announce. */
    public List<Prefix> subnets() {
        return addresses.values().stream()
                .filter(subnet -> !Martians.contains(subnet))
                .distinct()
                .collect(Collectors.toList());
    }

    /** The next hop of the IPv4 routes that we advertise here, if the port has an address. */
    public @Nullable Address ipv4() {
        return addresses.keySet().stream()
                .filter(address -> address.family() == Family.IPV4)
                .findFirst()
                .orElse(null);
    }

    /** The address that Babel is spoken from, or null if it is not spoken on this port. */
    public @Nullable Address babelAddress() {
        if (config.passive) {
            return null;
        }
        return config.options.transport == Family.IPV6 ? linkLocal : ipv4();
    }

    /** Whether a Babel packet from this address comes from the link itself (RFC 8966 section 4). */
    public boolean isOnLink(Address source) {
        return source.family() == Family.IPV6
                ? source.isLinkLocal()
                : addresses.values().stream().anyMatch(subnet -> subnet.contains(source));
    }

    /** The address to ask from when resolving a target. An ARP probe needs none (RFC 5227). */
    public Address sourceFor(Address target) {
        if (target.family() == Family.IPV6) {
            return linkLocal;
        }
        for (Map.Entry<Address, Prefix> address : addresses.entrySet()) {
            if (address.getValue().contains(target)) {
                return address.getKey();
            }
        }
        return Objects.requireNonNullElse(ipv4(), Address.unspecified(Family.IPV4));
    }
}
