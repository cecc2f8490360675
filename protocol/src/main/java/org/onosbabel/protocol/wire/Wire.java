package org.onosbabel.protocol.wire;

import org.onosbabel.protocol.Address;

/** The numbers that RFC 8966 section 5 and its extensions assign. */
public final class Wire {
    public static final int UDP_PORT = 6696;
    public static final Address MULTICAST_GROUP = Address.parse("ff02::1:6");

    static final int MAGIC = 42;
    static final int VERSION = 2;
    static final int HEADER_LENGTH = 4;

    static final int PAD1 = 0;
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

    static final int SUB_TIMESTAMP = 3;
    static final int SUB_SOURCE_PREFIX = 128;
    static final int SUB_MANDATORY = 0x80;

    static final int HELLO_UNICAST = 0x8000;
    static final int UPDATE_PREFIX = 0x80;
    static final int UPDATE_ROUTER_ID = 0x40;

    private Wire() {}
}
