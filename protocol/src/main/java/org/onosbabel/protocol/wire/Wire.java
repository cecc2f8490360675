package org.onosbabel.protocol.wire;

import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;

/** The numbers that RFC 8966 section 5 and its extensions assign. */
public final class Wire {
    public static final int UDP_PORT = 6696;
    public static final Address MULTICAST_GROUP = Address.parse("ff02::1:6");
    public static final Address IPV4_MULTICAST_GROUP = Address.parse("224.0.0.111");

    public static final int MAGIC = 42;
    public static final int VERSION = 2;
    public static final int HEADER_LENGTH = 4;

    public static final int PAD1 = 0;
    static final int PADN = 1;
    static final int ACK_REQUEST = 2;
    static final int ACK = 3;
    static final int HELLO = 4;
    static final int IHU = 5;
    static final int ROUTER_ID = 6;
    static final int NEXT_HOP = 7;
    static final int UPDATE = 8;
    static final int ROUTE_REQUEST = 9;
    static final int SEQNO_REQUEST = 10;
    public static final int MAC = 16;
    public static final int PC = 17;
    public static final int CHALLENGE_REQUEST = 18;
    public static final int CHALLENGE_REPLY = 19;

    static final int SUB_TIMESTAMP = 3;
    static final int SUB_SOURCE_PREFIX = 128;
    static final int SUB_MANDATORY = 0x80;

    static final int HELLO_UNICAST = 0x8000;
    static final int UPDATE_PREFIX = 0x80;
    static final int UPDATE_ROUTER_ID = 0x40;

    private Wire() {}

    public static Address multicastGroup(Family transport) {
        return transport == Family.IPV6 ? MULTICAST_GROUP : IPV4_MULTICAST_GROUP;
    }
}
