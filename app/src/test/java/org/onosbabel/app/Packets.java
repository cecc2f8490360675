package org.onosbabel.app;

import org.onlab.packet.Data;
import org.onlab.packet.DeserializationException;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPacket;
import org.onlab.packet.IPv4;
import org.onlab.packet.IPv6;
import org.onlab.packet.MacAddress;
import org.onlab.packet.UDP;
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
        boolean ipv4 = source.family() == Family.IPV4;
        IPacket ip =
                ipv4
                        ? new IPv4()
                                .setSourceAddress(source.toString())
                                .setDestinationAddress(destination.toString())
                                .setTtl((byte) hopLimit)
                        : new IPv6()
                                .setSourceAddress(source.octets())
                                .setDestinationAddress(destination.octets())
                                .setNextHeader(IPv6.PROTOCOL_UDP)
                                .setHopLimit((byte) hopLimit);
        ip.setPayload(udp);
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

    /** Where a data packet came out, in the form that the model switch reports. */
    public static String out(long port, MacAddress source, MacAddress destination, int hopLimit) {
        return "port " + port + " from " + source + " to " + destination + " hop limit " + hopLimit;
    }
}
