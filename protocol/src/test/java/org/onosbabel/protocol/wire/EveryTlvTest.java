package org.onosbabel.protocol.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;

/** The rules of RFC 8966 section 4 that hold for TLVs of every type. */
class EveryTlvTest {
    private static final Address SOURCE = Address.parse("fe80::1");
    private static final RouterId ID = RouterId.of(0x0200000000000001L);
    private static final String ID_TLV = "060a 0000 0200000000000001";

    /** A type and a body, in which "rr" is a reserved octet, "ff" flags, and "ae" the encoding. */
    static Stream<String> tlvs() {
        return Stream.of(
                "02 rrrr 1234 0032",
                "03 1234",
                "04 ffrr 0001 0190",
                "05 aerr 0060 04b0 20010db8000000000000000000000001",
                "06 rrrr 0200000000000002",
                "07 aerr 20010db8000000000000000000000001",
                "08 aeff 1000 0640 0007 0060 2001",
                "09 ae10 2001",
                "0a ae10 0008 40rr 0200000000000001 2001");
    }

    static Stream<String> tlvsWithAnEncoding() {
        return tlvs().filter(tlv -> tlv.contains("ae"));
    }

    /** Decodes one TLV that follows a Router-Id. */
    private static String decode(String tlv) throws MalformedPacketException {
        String hex =
                tlv.replace("rr", "00").replace("ff", "00").replace("ae", "02").replace(" ", "");
        String length = String.format("%02x", hex.length() / 2 - 1);
        List<Tlv> tlvs = read(Hex.packet(ID_TLV + hex.substring(0, 2) + length + hex.substring(2)));
        assertThat(tlvs).hasSize(2);
        return tlvs.get(1).toString();
    }

    private static List<Tlv> read(byte[] packet) throws MalformedPacketException {
        return PacketReader.read(Unpooled.wrappedBuffer(packet), SOURCE);
    }

    @ParameterizedTest
    @MethodSource("tlvs")
    void reservedFieldsAndUnknownFlagsChangeNothing(String tlv) throws Exception {
        assertThat(decode(tlv.replace("rr", "FF").replace("ff", "3F")))
                .isEqualTo(decode(tlv))
                .doesNotContain("TLV");
    }

    @ParameterizedTest
    @MethodSource("tlvs")
    void paddingAndUnknownSubTlvsAreSkipped(String tlv) throws Exception {
        assertThat(decode(tlv + "00 0101 00 7001 f0 00")).isEqualTo(decode(tlv));
    }

    @ParameterizedTest
    @MethodSource("tlvs")
    void anUnknownMandatorySubTlvHidesItWhereverItStands(String tlv) throws Exception {
        assertThat(List.of(decode(tlv + "f000 7000"), decode(tlv + "00 7000 f000")))
                .allMatch(text -> text.endsWith("unknown mandatory sub-TLV 240"));
    }

    @ParameterizedTest
    @MethodSource("tlvsWithAnEncoding")
    void anUnknownEncodingHidesIt(String tlv) throws Exception {
        assertThat(decode(tlv.replace("ae", "05"))).startsWith("ignored").endsWith("unknown AE 5");
    }

    @ParameterizedTest
    @MethodSource("tlvs")
    void oneThatIsCutShortAnywhereIsMalformed(String tlv) throws Exception {
        String hex = tlv.replace(" ", "");
        for (int end = 2; end < hex.length(); end += 2) {
            assertThat(decode(hex.substring(0, end))).startsWith("malformed");
        }
    }

    @ParameterizedTest
    @CsvSource({"10.255.255.255, 32", "2fff:ffff:ffff:ffff:ffff:ffff:ffff:ffff, 128"})
    void aPrefixOfAnyLengthTakesOnlyTheOctetsThatItNeeds(String address, int bits)
            throws Exception {
        for (int length = 0; length <= bits; length++) {
            RouteKey key = RouteKey.parse(address + "/" + length);
            int octets = (length + 7) / 8;
            assertRoundTrip(new RouteRequest(key), 2 + octets);
            assertRoundTrip(new SeqnoRequest(key, ID, 8, 64), 14 + octets);
            assertRoundTrip(new Update(key, ID, 7, 0, 1600, SOURCE), 12 + 10 + octets);
        }
    }

    private static void assertRoundTrip(Tlv tlv, int length) throws MalformedPacketException {
        PacketWriter writer = new PacketWriter(SOURCE, 512);
        writer.add(tlv);

        assertThat(writer.toBytes()).hasSize(4 + 2 + length);
        assertThat(read(writer.toBytes())).last().hasToString(tlv.toString());
    }
}
