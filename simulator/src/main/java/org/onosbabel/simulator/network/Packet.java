package org.onosbabel.simulator.network;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.List;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.wire.MalformedPacketException;
import org.onosbabel.protocol.wire.PacketReader;
import org.onosbabel.protocol.wire.Tlv;

/** One Babel datagram. */
public final class Packet {
    public final Port from;
    public final Address destination;
    public final Moment sent;

    /** Which of its router's successive speakers sent it. */
    public final int life;

    private final byte[] bytes;

    Packet(Port from, Address destination, Moment sent, byte[] bytes) {
        this.from = from;
        this.destination = destination;
        this.sent = sent;
        this.bytes = bytes;
        life = from.router.life();
    }

    public ByteBuf payload() {
        return Unpooled.wrappedBuffer(bytes);
    }

    public List<Tlv> tlvs() {
        try {
            return PacketReader.read(payload(), from.address);
        } catch (MalformedPacketException e) {
            throw new IllegalStateException(from + " sent a malformed packet", e);
        }
    }

    public boolean isFor(Port port) {
        return !port.equals(from)
                && destination.family() == port.address.family()
                && (!destination.isUnicast() || destination.equals(port.address));
    }
}
