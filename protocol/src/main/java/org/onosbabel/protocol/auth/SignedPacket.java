package org.onosbabel.protocol.auth;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.wire.PacketReader;
import org.onosbabel.protocol.wire.Wire;

/** The parts of a packet that authentication reads and writes (RFC 8967 sections 4.1 and 6). */
final class SignedPacket {
    static final int MAX_INDEX_LENGTH = 32;
    static final int MAX_NONCE_LENGTH = 192;

    private final ByteBuf datagram;
    private final int bodyEnd;

    /** The datagram's header must have been checked. */
    SignedPacket(ByteBuf datagram) {
        this.datagram = datagram.slice();
        bodyEnd = Wire.HEADER_LENGTH + this.datagram.getUnsignedShort(2);
    }

    /** A packet that holds one TLV. */
    static byte[] of(int type, byte[] value) {
        ByteBuf out = Unpooled.buffer().writeByte(Wire.MAGIC).writeByte(Wire.VERSION);
        return ByteBufUtil.getBytes(write(out.writeShort(2 + value.length), type, value));
    }

    /** Adds the PC TLV to the body, and a MAC for each key to the trailer. */
    static byte[] sign(
            byte[] packet, byte[] counter, Address source, Address destination, List<MacKey> keys) {
        ByteBuf out = write(Unpooled.buffer().writeBytes(packet), Wire.PC, counter);
        out.setShort(2, out.writerIndex() - Wire.HEADER_LENGTH);
        byte[] message = new SignedPacket(out).message(source, destination);
        keys.forEach(key -> write(out, Wire.MAC, key.mac(message)));
        return ByteBufUtil.getBytes(out);
    }

    /** Computes one MAC for each key, however many the trailer holds. */
    boolean isSignedBy(List<MacKey> keys, Address source, Address destination) {
        List<byte[]> macs = values(bodyEnd, datagram.writerIndex(), Wire.MAC);
        if (macs.isEmpty()) {
            return false;
        }
        byte[] message = message(source, destination);
        return keys.stream()
                .map(key -> key.mac(message))
                .anyMatch(ours -> macs.stream().anyMatch(mac -> MessageDigest.isEqual(ours, mac)));
    }

    /** The values of the body's TLVs of one type. */
    List<byte[]> values(int type) {
        return values(Wire.HEADER_LENGTH, bodyEnd, type);
    }

    private List<byte[]> values(int from, int to, int wanted) {
        List<byte[]> values = new ArrayList<>();
        ByteBuf in = datagram.slice(from, to - from);
        while (in.isReadable()) {
            int type = in.readUnsignedByte();
            if (type != Wire.PAD1) {
                ByteBuf value = PacketReader.readBody(in);
                if (value == null) {
                    break;
                }
                if (type == wanted) {
                    values.add(ByteBufUtil.getBytes(value));
                }
            }
        }
        return values;
    }

    /** The pseudo-header, then the packet without its trailer. */
    private byte[] message(Address source, Address destination) {
        ByteBuf out = Unpooled.buffer(bodyEnd + 36);
        out.writeBytes(source.octets()).writeShort(Wire.UDP_PORT);
        out.writeBytes(destination.octets()).writeShort(Wire.UDP_PORT);
        return ByteBufUtil.getBytes(out.writeBytes(datagram, 0, bodyEnd));
    }

    private static ByteBuf write(ByteBuf out, int type, byte[] value) {
        return out.writeByte(type).writeByte(value.length).writeBytes(value);
    }
}
