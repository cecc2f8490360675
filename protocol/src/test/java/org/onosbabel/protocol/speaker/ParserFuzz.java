package org.onosbabel.protocol.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.List;
import java.util.stream.Collectors;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Hex;
import org.onosbabel.protocol.wire.Inert;
import org.onosbabel.protocol.wire.MalformedPacketException;
import org.onosbabel.protocol.wire.PacketReader;
import org.onosbabel.protocol.wire.PacketWriter;
import org.onosbabel.protocol.wire.Skipped;
import org.onosbabel.protocol.wire.Tlv;
import org.onosbabel.protocol.wire.Update;
import org.onosbabel.protocol.wire.Wire;

/**
 * A Jazzer target: any packet body decodes, survives re-encoding, and can be given to a speaker.
 */
public final class ParserFuzz {
    private static final Address SOURCE = Address.linkLocal(2);

    private ParserFuzz() {}

    public static void fuzzerTestOneInput(byte[] body) throws MalformedPacketException {
        byte[] packet = Hex.packet(ByteBufUtil.hexDump(body));
        List<Tlv> tlvs = meaningful(packet);
        PacketWriter writer = new PacketWriter(SOURCE, 0xffff);
        tlvs.forEach(writer::add);
        assertThat(describe(meaningful(writer.toBytes()))).isEqualTo(describe(tlvs));

        Timers timers = new Timers();
        TestNode node = new TestNode(timers, 1, 0);
        for (long link = 1; link <= 2; link++) {
            node.speaker.setInterface(
                    link,
                    node.address,
                    node.ipv4,
                    InterfaceOptions.builder().timestamps(link == 1).build());
            receive(
                    node,
                    link,
                    Hex.packet("0406 0000 0001 0190 0406 0000 0002 0190 0506 0000 0060 04b0"));
        }
        for (long link : new long[] {1, 2, 1}) {
            receive(node, link, packet);
            TestNode.run(timers, 20, () -> {});
        }
        // The raw input tries the header's checks.
        receive(node, 1, body);
        node.speaker.removeInterface(1);
        node.speaker.removeInterface(2);
        TestNode.run(timers, 10_000_000, () -> {});
        assertThat(node.table).isEmpty();
        assertThat(node.watched).isEmpty();
    }

    private static void receive(TestNode node, long link, byte[] packet) {
        node.speaker.receive(
                link,
                Address.linkLocal(1 + link),
                Wire.MULTICAST_GROUP,
                Unpooled.wrappedBuffer(packet));
    }

    private static List<Tlv> meaningful(byte[] packet) throws MalformedPacketException {
        List<Tlv> tlvs = PacketReader.read(Unpooled.wrappedBuffer(packet), SOURCE);
        tlvs.removeIf(tlv -> tlv instanceof Inert || tlv instanceof Skipped);
        return tlvs;
    }

    /** A retraction's router-id and next hop mean nothing, and need not come back the same. */
    private static List<String> describe(List<Tlv> tlvs) {
        return tlvs.stream()
                .map(
                        tlv ->
                                tlv instanceof Update && ((Update) tlv).isRetraction()
                                        ? "retract " + ((Update) tlv).key
                                        : tlv.toString())
                .collect(Collectors.toList());
    }
}
