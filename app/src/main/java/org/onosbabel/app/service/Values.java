package org.onosbabel.app.service;

import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onosbabel.api.PortName;
import org.onosbabel.app.config.PortId;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Prefix;

/** Between the protocol's values and those that ONOS's users know. */
final class Values {
    private Values() {}

    static IpAddress ip(Address address) {
        return IpAddress.valueOf(
                address.family() == Family.IPV4 ? IpAddress.Version.INET : IpAddress.Version.INET6,
                address.octets());
    }

    static IpPrefix ip(Prefix prefix) {
        return IpPrefix.valueOf(ip(prefix.address()), prefix.length());
    }

    static Address of(IpAddress address) {
        return Address.of(address.toOctets());
    }

    static Prefix of(IpPrefix prefix) {
        return Prefix.of(of(prefix.address()), prefix.prefixLength());
    }

    static long of(PortName port) {
        return PortId.of(port.number, port.vlan);
    }

    static PortName port(long id) {
        return new PortName(PortId.number(id), PortId.vlan(id));
    }

    static double seconds(long millis) {
        return Math.max(0, millis) / 1000.0;
    }
}
