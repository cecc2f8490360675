package org.onosbabel.app.packet;

import java.nio.ByteBuffer;
import org.onosbabel.protocol.Family;

/** The Internet checksum (RFC 1071). Over data that holds a right checksum, it comes to 0. */
final class Checksum {
    private Checksum() {}

    /** Of a frame's IPv6 payload, which has no extension header. */
    static int ofIpv6Payload(byte[] frame, int length) {
        return overIpv6(frame, frame[Layout.IPV6_NEXT_HEADER] & 0xff, Layout.IPV6_PAYLOAD, length);
    }

    /** With the pseudo-header of RFC 8200 section 8.1. */
    static int overIpv6(byte[] frame, int protocol, int payload, int length) {
        long addresses = sum(frame, Layout.IPV6_SOURCE, Layout.IPV6_PAYLOAD);
        return fold(addresses + protocol + length + sum(frame, payload, payload + length));
    }

    /** ICMP for IPv4 has no pseudo-header. */
    static int ofIcmp(Family family, byte[] frame, int payload, int length) {
        return family == Family.IPV6
                ? overIpv6(frame, Layout.ICMPV6, payload, length)
                : fold(sum(frame, payload, payload + length));
    }

    /** Of a frame's IPv4 header, which ends where its payload starts. */
    static int ofIpv4Header(byte[] frame, int payload) {
        return fold(sum(frame, Layout.ETH_PAYLOAD, payload));
    }

    @SuppressWarnings("ByteBufferBackingArray") // Frames are built in whole arrays.
    static void setIpv4Header(ByteBuffer frame, int payload) {
        frame.putShort(Layout.IPV4_CHECKSUM, (short) 0);
        frame.putShort(Layout.IPV4_CHECKSUM, (short) ofIpv4Header(frame.array(), payload));
    }

    /** With the pseudo-header of RFC 768. */
    static int ofUdpOverIpv4(byte[] frame, int payload, int length) {
        long addresses = sum(frame, Layout.IPV4_SOURCE, Layout.IPV4_MIN_END);
        return fold(addresses + Layout.UDP + length + sum(frame, payload, payload + length));
    }

    private static long sum(byte[] data, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i += 2) {
            sum += (data[i] & 0xff) << 8 | (i + 1 < to ? data[i + 1] & 0xff : 0);
        }
        return sum;
    }

    private static int fold(long sum) {
        long folded = sum;
        while (folded > 0xffff) {
            folded = (folded & 0xffff) + (folded >>> 16);
        }
        return (int) ~folded & 0xffff;
    }
}
