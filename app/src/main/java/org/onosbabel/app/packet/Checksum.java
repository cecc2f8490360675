package org.onosbabel.app.packet;

/** The Internet checksum (RFC 1071). Over data that holds a right checksum, it comes to 0. */
final class Checksum {
    private Checksum() {}

    /** Of a frame's IPv6 payload, with the pseudo-header of RFC 8200 section 8.1. */
    static int ofIpv6Payload(byte[] frame, int length) {
        long sum = sum(frame, Layout.IPV6_SOURCE, Layout.IPV6_PAYLOAD + length);
        return fold(sum + length + (frame[Layout.IPV6_NEXT_HEADER] & 0xff));
    }

    /** Of a frame's IPv4 header, which ends where its payload starts. */
    static int ofIpv4Header(byte[] frame, int payload) {
        return fold(sum(frame, Layout.ETH_PAYLOAD, payload));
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
