package org.onosbabel.protocol.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.onosbabel.protocol.Address;

/** Finds the Babel datagrams in a pcap file. */
final class Pcap {
    private static final int ETHERNET = 1;
    private static final int LINUX_COOKED = 113;

    private Pcap() {}

    static List<List<Tlv>> babelPackets(Path file) throws IOException, MalformedPacketException {
        ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
        in.order(in.getInt(0) == 0xa1b2c3d4 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int linkType = in.getInt(20);
        int linkHeader = linkType == ETHERNET ? 14 : linkType == LINUX_COOKED ? 16 : 0;
        List<List<Tlv>> packets = new ArrayList<>();
        for (int at = 24; at < in.limit(); at += 16 + in.getInt(at + 8)) {
            ByteBuf ip =
                    Unpooled.wrappedBuffer(
                            in.array(), at + 16 + linkHeader, in.getInt(at + 8) - linkHeader);
            // 6697 was Babel's port before one was assigned.
            if (ip.getUnsignedByte(0) >> 4 == 6
                    && ip.getByte(6) == 17
                    && List.of(6696, 6697).contains(ip.getUnsignedShort(42))) {
                Address source = Address.of(ByteBufUtil.getBytes(ip, 8, 16));
                packets.add(PacketReader.read(ip.slice(48, ip.getUnsignedShort(44) - 8), source));
            }
        }
        return packets;
    }
}
