package org.onosbabel.lab;

import java.util.List;
import java.util.Locale;

/** The routers on the switch of peers.json, each named after its kind. */
enum Peer {
    BABELD(1, "2001:db8:a::1", "198.51.100.1", "2001:db8:a::/64", "198.51.100.0/28"),
    BIRD(2, "2001:db8:b::1", "198.51.100.17", "2001:db8:b::/64", "198.51.100.16/28"),
    FRR(3, "2001:db8:f::1", "198.51.100.33", "2001:db8:f::/64", "198.51.100.32/28");

    static final List<Peer> ALL = List.of(values());

    /** The switch's port. */
    final int port;

    final String v6;
    final String v4;
    final String netV6;
    final String netV4;

    Peer(int port, String v6, String v4, String netV6, String netV4) {
        this.port = port;
        this.v6 = v6;
        this.v4 = v4;
        this.netV6 = netV6;
        this.netV4 = netV4;
    }

    String node() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Another peer, round the switch. */
    Peer next() {
        return ALL.get(port % ALL.size());
    }
}
