package org.onosbabel.protocol.wire;

import io.netty.buffer.ByteBufUtil;
import java.nio.ByteBuffer;

/** Packets written as the hexadecimal of their TLVs. */
public final class Hex {
    private Hex() {}

    public static byte[] packet(String tlvs) {
        byte[] body = ByteBufUtil.decodeHexDump(tlvs.replace(" ", ""));
        return ByteBuffer.allocate(4 + body.length)
                .putShort((short) 0x2a02)
                .putShort((short) body.length)
                .put(body)
                .array();
    }
}
