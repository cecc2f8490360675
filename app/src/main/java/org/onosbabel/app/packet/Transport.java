package org.onosbabel.app.packet;

import com.google.common.collect.ImmutableSet;
import java.nio.ByteBuffer;
import org.onlab.packet.Ethernet;

/** Where a frame's transport header is, past any IP options and extension headers. */
final class Transport {
    static final int UNKNOWN = -1;

    /** Hop-by-hop options, routing and destination options, which share a layout. */
    private static final ImmutableSet<Integer> EXTENSION_HEADERS = ImmutableSet.of(0, 43, 60);

    private static final int AUTHENTICATION_HEADER = 51;

    /** Unknown in a fragment other than the first, and where the headers are cut short. */
    int protocol = UNKNOWN;

    /** 0 if the frame has no whole IP header. */
    int offset;

    boolean fragment;

    Transport(byte[] frame) {
        ByteBuffer in = ByteBuffer.wrap(frame);
        short type = frame.length < Layout.IPV4_MIN_END ? 0 : in.getShort(Layout.ETH_TYPE);
        if (type == Ethernet.TYPE_IPV4) {
            int field = in.getShort(Layout.IPV4_FRAGMENT);
            offset = Layout.ETH_PAYLOAD + 4 * (frame[Layout.ETH_PAYLOAD] & 0x0f);
            fragment = (field & 0x3fff) != 0;
            protocol = (field & 0x1fff) == 0 ? frame[Layout.IPV4_PROTOCOL] & 0xff : UNKNOWN;
        } else if (type == Ethernet.TYPE_IPV6 && frame.length >= Layout.IPV6_PAYLOAD) {
            offset = Layout.IPV6_PAYLOAD;
            protocol = frame[Layout.IPV6_NEXT_HEADER] & 0xff;
            skipExtensionHeaders(in);
        }
    }

    private void skipExtensionHeaders(ByteBuffer in) {
        while (protocol == Layout.IPV6_FRAGMENT
                || protocol == AUTHENTICATION_HEADER
                || EXTENSION_HEADERS.contains(protocol)) {
            int header = protocol;
            fragment |= header == Layout.IPV6_FRAGMENT;
            if (offset + 8 > in.limit()
                    || (header == Layout.IPV6_FRAGMENT
                            && (in.getShort(offset + 2) & 0xfff8) != 0)) {
                protocol = UNKNOWN;
                return;
            }
            int length = in.get(offset + 1) & 0xff;
            protocol = in.get(offset) & 0xff;
            offset +=
                    8
                            + (header == Layout.IPV6_FRAGMENT
                                    ? 0
                                    : header == AUTHENTICATION_HEADER ? 4 * length : 8 * length);
        }
    }
}
