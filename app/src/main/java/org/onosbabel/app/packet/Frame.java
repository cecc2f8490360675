package org.onosbabel.app.packet;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Predicate;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.wire.Wire;

/** A received frame. Its kind is found from a few header fields; the rest is checked on use. */
public final class Frame {
    /** What a frame is, as far as a router cares. */
    public enum Kind {
        BABEL,
        /** ARP or Neighbour Discovery. */
        RESOLUTION,
        ROUTER_SOLICITATION,
        /** Any other IP packet. */
        DATA,
        OTHER
    }

    private final byte[] bytes;
    private final int vlan;
    private final Transport transport;
    private final Kind kind;

    /** Takes over the array. One VLAN tag is taken off. */
    public Frame(byte[] received) {
        ByteBuffer in = ByteBuffer.wrap(received);
        boolean tagged =
                received.length >= Layout.ETH_PAYLOAD + Layout.VLAN_TAG
                        && in.getShort(Layout.ETH_TYPE) == Ethernet.TYPE_VLAN;
        vlan = tagged ? in.getShort(Layout.ETH_PAYLOAD) & 0xfff : 0;
        if (vlan == 0) {
            bytes = received;
        } else {
            bytes = new byte[received.length - Layout.VLAN_TAG];
            in.get(bytes, 0, Layout.ETH_TYPE).position(Layout.ETH_TYPE + Layout.VLAN_TAG);
            in.get(bytes, Layout.ETH_TYPE, in.remaining());
        }
        transport = new Transport(bytes);
        kind = classify();
    }

    /** 0 if it had no tag. */
    public int vlan() {
        return vlan;
    }

    public Kind kind() {
        return kind;
    }

    public MacAddress destinationMac() {
        return mac(0);
    }

    public MacAddress sourceMac() {
        return mac(Layout.ETH_SOURCE);
    }

    public boolean isIp() {
        return kind != Kind.OTHER && (short) u16(Layout.ETH_TYPE) != Ethernet.TYPE_ARP;
    }

    /** Of an IP packet, as are the source and the hop limit. */
    public Address destination() {
        return isIpv6() ? ipv6(Layout.IPV6_DESTINATION) : ipv4(Layout.IPV4_DESTINATION);
    }

    public int hopLimit() {
        return u8(isIpv6() ? Layout.IPV6_HOP_LIMIT : Layout.IPV4_TTL);
    }

    public Address source() {
        return isIpv6() ? ipv6(Layout.IPV6_SOURCE) : ipv4(Layout.IPV4_SOURCE);
    }

    /** The target field, of {@link Kind#RESOLUTION}. What a short frame lacks of it reads as 0. */
    public Address target() {
        return isIpv6() ? ipv6(Layout.NDP_TARGET) : ipv4(Layout.ARP_TARGET);
    }

    /** The UDP payload, of {@link Kind#BABEL}. */
    public ByteBuf babelPacket(Predicate<Address> isOnLink) throws BadFrameException {
        requirePlain();
        int udp = ipPayload();
        int length = u16(udp + Layout.UDP_LENGTH);
        require(
                length >= Layout.UDP_PAYLOAD
                        && length <= (isIpv6() ? ipv6PayloadLength() : ipv4PayloadLength()),
                "bad UDP length");
        // Only IPv4 may go without a checksum.
        boolean sound =
                u16(udp + Layout.UDP_CHECKSUM) == 0
                        ? !isIpv6()
                        : (isIpv6()
                                        ? Checksum.ofIpv6Payload(bytes, length)
                                        : Checksum.ofUdpOverIpv4(bytes, udp, length))
                                == 0;
        require(sound, "bad UDP checksum (is checksum offload on at the sender?)");
        // RFC 8966 section 4.
        require(u16(udp) == Wire.UDP_PORT, "not from Babel's port");
        require(isOnLink.test(source()), "not from a link-local address or the port's IPv4 subnet");
        require(isUnicast(sourceMac()), "not from a unicast MAC");
        return Unpooled.wrappedBuffer(bytes, udp + Layout.UDP_PAYLOAD, length - Layout.UDP_PAYLOAD);
    }

    /** The message, of {@link Kind#RESOLUTION}. */
    public Resolution resolution() throws BadFrameException {
        Resolution resolution = isIpv6() ? neighbourDiscovery() : arp();
        require(isUnicast(resolution.senderMac), "not from a unicast MAC");
        return resolution;
    }

    /** The packet, of {@link Kind#DATA}. */
    public Datagram datagram() throws BadFrameException {
        require(u8(Layout.ETH_PAYLOAD) >>> 4 == (isIpv6() ? 6 : 4), "wrong IP version");
        return new Datagram(this, isIpv6() ? ipv6PayloadLength() : ipv4PayloadLength(), false);
    }

    /** The sender's MAC, of {@link Kind#ROUTER_SOLICITATION} (RFC 4861 section 6.1.1). */
    public MacAddress solicitor() throws BadFrameException {
        MacAddress mac =
                discoveryMac(Layout.IPV6_PAYLOAD + Layout.ICMP_HEADER, Layout.NDP_SOURCE_MAC);
        require(isUnicast(mac), "not from a unicast MAC");
        require(source().octet(0) != 0xff, "from a group");
        return mac;
    }

    /**
     * By what the switch's rules match, so that a damaged frame still counts against their limit.
     */
    private Kind classify() {
        if (bytes.length >= Layout.ETH_PAYLOAD
                && (short) u16(Layout.ETH_TYPE) == Ethernet.TYPE_ARP) {
            return Kind.RESOLUTION;
        } else if (transport.offset == 0) {
            return Kind.OTHER;
        } else if (transport.protocol == Layout.UDP
                && transport.offset + Layout.UDP_PAYLOAD <= bytes.length) {
            boolean babel =
                    u16(transport.offset + Layout.UDP_DESTINATION) == Wire.UDP_PORT
                            && (!isIpv6()
                                    || destination().isLinkLocal()
                                    || destination().equals(Wire.MULTICAST_GROUP));
            return babel ? Kind.BABEL : Kind.DATA;
        } else if (isIpv6()
                && transport.protocol == Layout.ICMPV6
                && transport.offset < bytes.length) {
            int message = u8(transport.offset);
            if (message == Layout.SOLICITATION || message == Layout.ADVERTISEMENT) {
                return Kind.RESOLUTION;
            }
            return message == Layout.ROUTER_SOLICITATION ? Kind.ROUTER_SOLICITATION : Kind.DATA;
        }
        return Kind.DATA;
    }

    private void requirePlain() throws BadFrameException {
        require(
                !transport.fragment && transport.offset == ipPayload(),
                "a fragment, or with extension headers");
    }

    Transport transport() {
        return transport;
    }

    private Resolution arp() throws BadFrameException {
        require(
                bytes.length >= Layout.ARP_END
                        && ByteBuffer.wrap(bytes).getLong(Layout.ETH_PAYLOAD) >>> 16
                                == Layout.ARP_PREAMBLE,
                "not ARP for IPv4 over Ethernet");
        int operation = u16(Layout.ARP_OPERATION);
        require(
                operation == Layout.ARP_REQUEST || operation == Layout.ARP_REPLY,
                "unknown ARP operation");
        return new Resolution(
                operation == Layout.ARP_REQUEST ? target() : null,
                ipv4(Layout.ARP_SENDER),
                mac(Layout.ARP_SENDER_MAC),
                true);
    }

    private Resolution neighbourDiscovery() throws BadFrameException {
        boolean solicitation = u8(transport.offset) == Layout.SOLICITATION;
        MacAddress mac =
                discoveryMac(
                        Layout.NDP_OPTIONS,
                        solicitation ? Layout.NDP_SOURCE_MAC : Layout.NDP_TARGET_MAC);
        require(target().isUnicast(), "NDP for a group");
        return solicitation
                ? new Resolution(target(), source(), mac, true)
                : new Resolution(
                        null, target(), mac, (u8(Layout.NDP_FLAGS) & Layout.NDP_OVERRIDE) != 0);
    }

    /** The MAC in the option of this type, or else the frame's, after RFC 4861's checks. */
    private MacAddress discoveryMac(int options, int type) throws BadFrameException {
        requirePlain();
        int length = ipv6PayloadLength();
        int end = Layout.IPV6_PAYLOAD + length;
        require(end >= options && u8(Layout.ICMPV6_CODE) == 0, "bad NDP header");
        require(u8(Layout.IPV6_HOP_LIMIT) == Layout.NDP_HOP_LIMIT, "NDP from beyond the link");
        require(Checksum.ofIpv6Payload(bytes, length) == 0, "bad ICMPv6 checksum");
        MacAddress mac = sourceMac();
        int option = options;
        while (option < end) {
            int size = option + 1 < end ? 8 * u8(option + 1) : 0;
            require(size > 0 && option + size <= end, "bad NDP option");
            if (u8(option) == type) {
                mac = mac(option + 2);
            }
            option += size;
        }
        return mac;
    }

    /** Without its tag. The caller must not change it. */
    public byte[] bytes() {
        return bytes;
    }

    /** Without the bits of explicit congestion notification. */
    int trafficClass() {
        return (u16(Layout.ETH_PAYLOAD) >>> (isIpv6() ? 4 : 0)) & 0xfc;
    }

    int ipPayload() {
        return isIpv6()
                ? Layout.IPV6_PAYLOAD
                : Layout.ETH_PAYLOAD + 4 * (u8(Layout.ETH_PAYLOAD) & 0x0f);
    }

    private int ipv4PayloadLength() throws BadFrameException {
        int end = Layout.ETH_PAYLOAD + u16(Layout.IPV4_LENGTH);
        require(
                ipPayload() >= Layout.IPV4_MIN_END && ipPayload() <= end && end <= bytes.length,
                "truncated IPv4 packet");
        require(Checksum.ofIpv4Header(bytes, ipPayload()) == 0, "bad IPv4 checksum");
        return end - ipPayload();
    }

    private int ipv6PayloadLength() throws BadFrameException {
        int length = u16(Layout.IPV6_LENGTH);
        require(Layout.IPV6_PAYLOAD + length <= bytes.length, "truncated IPv6 packet");
        return length;
    }

    boolean isIpv6() {
        return (short) u16(Layout.ETH_TYPE) == Ethernet.TYPE_IPV6;
    }

    private static boolean isUnicast(MacAddress mac) {
        return (mac.toBytes()[0] & 1) == 0 && !mac.equals(MacAddress.ZERO);
    }

    private static void require(boolean condition, String reason) throws BadFrameException {
        if (!condition) {
            throw new BadFrameException(reason);
        }
    }

    int u8(int offset) {
        return bytes[offset] & 0xff;
    }

    int u16(int offset) {
        return u8(offset) << 8 | u8(offset + 1);
    }

    private MacAddress mac(int offset) {
        return MacAddress.valueOf(Arrays.copyOfRange(bytes, offset, offset + 6));
    }

    private Address ipv4(int offset) {
        return address(offset, Family.IPV4);
    }

    private Address ipv6(int offset) {
        return address(offset, Family.IPV6);
    }

    private Address address(int offset, Family family) {
        int from = Math.min(offset, bytes.length);
        return Address.of(Arrays.copyOfRange(bytes, from, from + family.octets()));
    }
}
