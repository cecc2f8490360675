package org.onosbabel.app;

import java.util.stream.IntStream;
import org.onlab.packet.Data;
import org.onlab.packet.DeserializationException;
import org.onlab.packet.Ethernet;
import org.onlab.packet.ICMP;
import org.onlab.packet.ICMP6;
import org.onlab.packet.IPacket;
import org.onlab.packet.IPv4;
import org.onlab.packet.IPv6;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onlab.packet.UDP;
import org.onosbabel.app.config.PortId;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;

/** Data packets, made and read with ONOS's classes so that they do not depend on ours. */
public final class Packets {
    public static final MacAddress SENDER = MacAddress.valueOf("02:00:00:00:00:99");

    private Packets() {}

    public static byte[] udp(
            MacAddress to, Address source, Address destination, int hopLimit, int port) {
        UDP udp = new UDP().setSourcePort(port).setDestinationPort(port);
        udp.setPayload(new Data(new byte[32]));
        return ip(to, source, destination, hopLimit, IPv6.PROTOCOL_UDP, udp);
    }

    /** An ICMP message of either family, with this many octets after its header. */
    public static byte[] icmp(
            MacAddress to, Address source, Address destination, int type, int size) {
        byte[] body = new byte[4 + size];
        IntStream.range(0, body.length).forEach(i -> body[i] = (byte) (i % 7));
        boolean ipv4 = source.family() == Family.IPV4;
        IPacket message =
                ipv4 ? new ICMP().setIcmpType((byte) type) : new ICMP6().setIcmpType((byte) type);
        message.setPayload(new Data(body));
        return ip(
                to,
                source,
                destination,
                64,
                ipv4 ? IPv4.PROTOCOL_ICMP : IPv6.PROTOCOL_ICMP6,
                message);
    }

    public static byte[] ip(
            MacAddress to,
            Address source,
            Address destination,
            int hopLimit,
            byte protocol,
            IPacket payload) {
        boolean ipv4 = source.family() == Family.IPV4;
        IPacket ip =
                ipv4
                        ? new IPv4()
                                .setSourceAddress(source.toString())
                                .setDestinationAddress(destination.toString())
                                .setProtocol(protocol)
                                .setTtl((byte) hopLimit)
                        : new IPv6()
                                .setSourceAddress(source.octets())
                                .setDestinationAddress(destination.octets())
                                .setNextHeader(protocol)
                                .setHopLimit((byte) hopLimit);
        ip.setPayload(payload);
        Ethernet frame = new Ethernet().setSourceMACAddress(SENDER).setDestinationMACAddress(to);
        return frame.setEtherType(ipv4 ? Ethernet.TYPE_IPV4 : Ethernet.TYPE_IPV6)
                .setPayload(ip)
                .serialize();
    }

    public static Ethernet parse(byte[] frame) {
        try {
            return Ethernet.deserializer().deserialize(frame, 0, frame.length);
        } catch (DeserializationException e) {
            throw new AssertionError(e);
        }
    }

    public static int hopLimit(Ethernet frame) {
        IPacket ip = frame.getPayload();
        return (ip instanceof IPv4 ? ((IPv4) ip).getTtl() : ((IPv6) ip).getHopLimit()) & 0xff;
    }

    /** An ICMP message in words, such as "3/1 from 192.0.2.1", or null for another packet. */
    public static String icmpOf(Ethernet frame) {
        IPacket ip = frame.getPayload();
        IPacket message = ip.getPayload();
        if (message instanceof ICMP) {
            return ((ICMP) message).getIcmpType()
                    + "/"
                    + ((ICMP) message).getIcmpCode()
                    + " from "
                    + IpAddress.valueOf(((IPv4) ip).getSourceAddress());
        }
        return message instanceof ICMP6
                ? (((ICMP6) message).getIcmpType() & 0xff)
                        + "/"
                        + ((ICMP6) message).getIcmpCode()
                        + " from "
                        + Address.of(((IPv6) ip).getSourceAddress())
                : null;
    }

    /** Where a data packet came out, in the form that the model switch reports. */
    public static String out(long port, MacAddress source, MacAddress destination, int hopLimit) {
        return "port "
                + PortId.name(port)
                + " from "
                + source
                + " to "
                + destination
                + " hop limit "
                + hopLimit;
    }
}
