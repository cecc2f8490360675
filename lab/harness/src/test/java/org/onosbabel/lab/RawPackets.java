package org.onosbabel.lab;

import com.google.common.io.BaseEncoding;
import com.google.common.net.InetAddresses;
import java.nio.ByteBuffer;
import org.onosbabel.lab.network.LinuxNode;

/** Frames for s1's router that a kernel would not send, or not so many of. */
final class RawPackets {
    /** Selects them, in tcpdump's language. */
    static final String FILTER = "(ip proto 253 or ip6 proto 253)";

    static final String S1_MAC = "02:ba:be:00:00:01";

    /** For experiments (RFC 3692). It has no checksum. */
    private static final byte PROTOCOL = (byte) 253;

    private static final int ETHERNET_HEADER = 14;
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int PAYLOAD = 32;

    private RawPackets() {}

    /** A frame from a node's port 1. */
    static byte[] frame(LinuxNode sender, String source, String destination, int hopLimit) {
        byte[] from = InetAddresses.forString(source).getAddress();
        byte[] to = InetAddresses.forString(destination).getAddress();
        boolean ipv4 = from.length == Integer.BYTES;
        ByteBuffer frame =
                ByteBuffer.allocate(ETHERNET_HEADER + (ipv4 ? IPV4_HEADER : IPV6_HEADER) + PAYLOAD);
        frame.put(octets(S1_MAC))
                .put(octets(sender.mac(1)))
                .putChar((char) (ipv4 ? 0x0800 : 0x86dd));
        if (!ipv4) {
            frame.putInt(6 << 28).putChar((char) PAYLOAD).put(PROTOCOL).put((byte) hopLimit);
            return frame.put(from).put(to).array();
        }
        frame.putChar((char) 0x4500).putChar((char) (IPV4_HEADER + PAYLOAD)).putInt(0);
        frame.put((byte) hopLimit).put(PROTOCOL);
        int checksumAt = frame.position();
        frame.putChar((char) 0).put(from).put(to);
        int sum = 0;
        for (int at = ETHERNET_HEADER; at < frame.position(); at += Character.BYTES) {
            sum += frame.getChar(at);
        }
        return frame.putChar(checksumAt, (char) ~(sum % 0xffff)).array();
    }

    private static byte[] octets(String mac) {
        return BaseEncoding.base16().lowerCase().decode(mac.replace(":", ""));
    }
}
