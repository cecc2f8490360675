package org.onosbabel.app.packet;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.wire.Wire;

/** Builds the frames that one port sends, each in an array of its exact length. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here comes from ByteBuffer.allocate.
public final class Frames {
    /** Network control, as the Babel daemons mark their packets. */
    private static final int TRAFFIC_CLASS = 0xc0;

    private static final int DONT_FRAGMENT = 0x4000;

    private static final int ROUTER = 0x80;
    private static final int SOLICITED = 0x40;
    private static final int OVERRIDE = 0x20;

    private static final Address ALL_NODES = Address.parse("ff02::1");
    private static final Address SOLICITED_NODES = Address.parse("ff02::1:ff00:0");

    private final MacAddress mac;

    public Frames(MacAddress mac) {
        this.mac = mac;
    }

    /** RFC 1112 section 6.4 and RFC 2464 section 7. */
    public static MacAddress macOfGroup(Address group) {
        if (group.family() == Family.IPV4) {
            return MacAddress.valueOf(0x0100_5e00_0000L | (group.identifier() & 0x7f_ffffL));
        }
        return MacAddress.valueOf(0x3333_0000_0000L | (group.identifier() & 0xffff_ffffL));
    }

    /** RFC 4291 section 2.7.1. */
    public static Address solicitedNodeGroup(Address address) {
        byte[] octets = SOLICITED_NODES.octets();
        System.arraycopy(address.octets(), 13, octets, 13, 3);
        return Address.of(octets);
    }

    /** With hop limit 1, from and to Babel's port (RFC 8966 section 4). */
    public byte[] babel(Address source, MacAddress to, Address destination, byte[] packet) {
        int length = 8 + packet.length;
        boolean ipv6 = source.family() == Family.IPV6;
        ByteBuffer out =
                ipv6
                        ? ipv6(to, source, destination, Layout.UDP, 1, length)
                        : ipv4(to, source, destination, Layout.UDP, 1, length);
        int udp = out.position();
        out.putShort((short) Wire.UDP_PORT).putShort((short) Wire.UDP_PORT);
        out.putShort((short) length).putShort((short) 0).put(packet);
        int checksum =
                ipv6
                        ? Checksum.ofIpv6Payload(out.array(), length)
                        : Checksum.ofUdpOverIpv4(out.array(), udp, length);
        // 0 would mean "no checksum" (RFC 768).
        return out.putShort(udp + Layout.UDP_CHECKSUM, (short) (checksum == 0 ? 0xffff : checksum))
                .array();
    }

    /** An ARP request or a Neighbour Solicitation. */
    public byte[] question(Address source, Address target) {
        if (target.family() == Family.IPV4) {
            return arp(MacAddress.BROADCAST, Layout.ARP_REQUEST, source, MacAddress.ZERO, target);
        }
        Address group = solicitedNodeGroup(target);
        return ndp(macOfGroup(group), source, group, Layout.SOLICITATION, 0, target);
    }

    /** The ARP reply or Neighbour Advertisement for a question about one of our addresses. */
    public byte[] answer(Resolution question) {
        Address ours = requireNonNull(question.asked);
        MacAddress to = question.senderMac;
        if (ours.family() == Family.IPV4) {
            return arp(to, Layout.ARP_REPLY, ours, to, question.sender);
        }
        int flags = ROUTER | OVERRIDE;
        // Duplicate address detection has no address to be answered at (RFC 4861 section 7.2.4).
        return question.sender.isUnicast()
                ? ndp(to, ours, question.sender, Layout.ADVERTISEMENT, flags | SOLICITED, ours)
                : ndp(macOfGroup(ALL_NODES), ours, ALL_NODES, Layout.ADVERTISEMENT, flags, ours);
    }

    private byte[] arp(
            MacAddress to, int operation, Address sender, MacAddress targetMac, Address target) {
        return ethernet(to, Ethernet.TYPE_ARP, Layout.ARP_END)
                .putLong(Layout.ARP_PREAMBLE << 16 | operation)
                .put(mac.toBytes())
                .put(sender.octets())
                .put(targetMac.toBytes())
                .put(target.octets())
                .array();
    }

    private byte[] ndp(
            MacAddress to,
            Address source,
            Address destination,
            int type,
            int flags,
            Address target) {
        int length = 32;
        ByteBuffer out = ipv6(to, source, destination, Layout.ICMPV6, Layout.NDP_HOP_LIMIT, length);
        out.putInt(type << 24).putInt(flags << 24).put(target.octets());
        int option = type == Layout.SOLICITATION ? Layout.NDP_SOURCE_MAC : Layout.NDP_TARGET_MAC;
        out.put((byte) option).put((byte) 1).put(mac.toBytes());
        short checksum = (short) Checksum.ofIpv6Payload(out.array(), length);
        return out.putShort(Layout.ICMPV6_CHECKSUM, checksum).array();
    }

    private ByteBuffer ipv6(
            MacAddress to,
            Address source,
            Address destination,
            int protocol,
            int hopLimit,
            int length) {
        return ethernet(to, Ethernet.TYPE_IPV6, Layout.IPV6_PAYLOAD + length)
                .putInt(6 << 28 | TRAFFIC_CLASS << 20)
                .putShort((short) length)
                .put((byte) protocol)
                .put((byte) hopLimit)
                .put(source.octets())
                .put(destination.octets());
    }

    private ByteBuffer ipv4(
            MacAddress to, Address source, Address destination, int protocol, int ttl, int length) {
        int size = Layout.IPV4_MIN_END + length;
        ByteBuffer out =
                ethernet(to, Ethernet.TYPE_IPV4, size)
                        .putInt(0x45 << 24 | TRAFFIC_CLASS << 16 | (size - Layout.ETH_PAYLOAD))
                        .putInt(DONT_FRAGMENT)
                        .putInt(ttl << 24 | protocol << 16)
                        .put(source.octets())
                        .put(destination.octets());
        return out.putShort(
                Layout.IPV4_CHECKSUM,
                (short) Checksum.ofIpv4Header(out.array(), Layout.IPV4_MIN_END));
    }

    private ByteBuffer ethernet(MacAddress to, short type, int size) {
        return ByteBuffer.allocate(size).put(to.toBytes()).put(mac.toBytes()).putShort(type);
    }
}
