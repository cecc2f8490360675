package org.onosbabel.protocol.auth;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.onosbabel.protocol.auth.Authenticator.Verdict.ACCEPTED;
import static org.onosbabel.protocol.auth.Authenticator.Verdict.REPLAYED;
import static org.onosbabel.protocol.auth.Authenticator.Verdict.UNAUTHENTICATED;
import static org.onosbabel.protocol.auth.Authenticator.Verdict.UNPROVEN;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Hex;
import org.onosbabel.protocol.wire.PacketReader;
import org.onosbabel.protocol.wire.Wire;

class AuthenticatorTest {
    private static final Address GROUP = Wire.MULTICAST_GROUP;
    private static final byte[] HELLO = Hex.packet("0406 0000 0001 0190");
    private static final MacKey KEY = key(MacAlgorithm.HMAC_SHA256, "one");

    private final Timers timers = new Timers();
    private final End a = new End(1, 0);
    private final End b = new End(2, 0);

    /** One end of a link, whose challenges and replies wait in lists. */
    private final class End implements Authenticator.Sender {
        final Address address;
        final Authenticator authenticator;
        final List<byte[]> challenges = new ArrayList<>();
        final List<byte[]> replies = new ArrayList<>();
        List<MacKey> keys = List.of(KEY);

        End(int number, long pc) {
            address = Address.linkLocal(number);
            authenticator = new Authenticator(timers, new Random(31L * number + pc), this, pc);
        }

        @Override
        public void challenge(Address neighbour, byte[] packet) {
            challenges.add(sign(packet, neighbour));
        }

        @Override
        public void reply(Address neighbour, byte[] packet) {
            replies.add(sign(packet, neighbour));
        }

        byte[] sign(byte[] packet, Address to) {
            return authenticator.sign(packet, address, to, keys);
        }

        Authenticator.Verdict take(End from, Address to, byte[] packet) {
            Authenticator.Verdict verdict =
                    authenticator.check(Unpooled.wrappedBuffer(packet), from.address, to, keys);
            pass(0);
            return verdict;
        }

        Authenticator.Verdict hear(End from) {
            return take(from, GROUP, from.sign(HELLO, GROUP));
        }

        /** Has the other end answer our last challenge, and returns the reply. */
        byte[] replyFrom(End other) {
            other.take(this, other.address, challenges.get(challenges.size() - 1));
            return other.replies.get(other.replies.size() - 1);
        }

        void prove(End other) {
            assertThat(hear(other)).isEqualTo(UNPROVEN);
            assertThat(take(other, address, replyFrom(other))).isEqualTo(ACCEPTED);
        }
    }

    private static MacKey key(MacAlgorithm algorithm, String secret) {
        return new MacKey(algorithm, secret.getBytes(US_ASCII));
    }

    private void pass(long time) {
        timers.advanceTo(timers.now() + time);
    }

    /** The digests are those of Python's hmac and hashlib. */
    @ParameterizedTest
    @CsvSource({
        "HMAC_SHA1, 4fd0b215276ef12f2b3e4c8ecac28114",
        "HMAC_SHA256, 9c196e32dc0175f86f4b1cb89289d661",
        "HMAC_SHA384, 30ddb9c8f347cffbfb44e519d814f074",
        "HMAC_SHA512, 3926a207c8c42b0c41792cbd3e1a1aaa",
        "BLAKE2S128, 94fdf6f35b9999920dcdcaee361ad435",
        "BLAKE2S256, 3f9723437b033bf0c1f4df43cafd0776",
        "BLAKE2B256, 0330531d097355a3f72e80d55c1245cc",
        "BLAKE2B512, 5c6a9a4ae911c02fb7e71a991eb9aea3"
    })
    void eachAlgorithmGivesItsKnownAnswer(MacAlgorithm algorithm, String start) {
        byte[] mac = key(algorithm, "key").mac("abc".getBytes(US_ASCII));

        assertThat(ByteBufUtil.hexDump(mac)).startsWith(start).hasSize(2 * algorithm.macLength());
    }

    @ParameterizedTest
    @EnumSource(MacAlgorithm.class)
    void randomPacketsRoundTripAndNoChangedBitPasses(MacAlgorithm algorithm) throws Exception {
        Random random = new Random(algorithm.macLength());
        a.keys = List.of(key(algorithm, "secret"));
        b.keys = a.keys;
        b.prove(a);
        for (int i = 0; i < 500; i++) {
            byte[] packet =
                    Hex.packet(
                            ("0302" + String.format("%04x", random.nextInt(65536)))
                                    .repeat(random.nextInt(300)));
            Address to = random.nextBoolean() ? GROUP : b.address;
            byte[] signed = a.sign(packet, to);
            byte[] changed = signed.clone();
            changed[4 + random.nextInt(signed.length - 4)] ^= (byte) (1 << random.nextInt(8));

            assertThat(signed).hasSize(packet.length + Authenticator.overhead(a.keys));
            assertThat(b.take(a, to, changed)).isEqualTo(UNAUTHENTICATED);
            assertThat(b.take(a, to.equals(GROUP) ? b.address : GROUP, signed))
                    .isEqualTo(UNAUTHENTICATED);
            assertThat(b.take(b, to, signed)).isEqualTo(UNAUTHENTICATED);
            assertThat(b.take(a, to, signed)).isEqualTo(ACCEPTED);
            assertThat(b.take(a, to, signed)).isEqualTo(REPLAYED);
            assertThat(PacketReader.read(Unpooled.wrappedBuffer(signed), a.address))
                    .hasSize(packet.length / 4);
        }
    }

    @Test
    void aWrongOrMissingMacLeavesNoState() {
        a.keys = List.of(key(MacAlgorithm.HMAC_SHA256, "other"));

        assertThat(b.hear(a)).isEqualTo(UNAUTHENTICATED);
        assertThat(b.take(a, GROUP, HELLO)).isEqualTo(UNAUTHENTICATED);
        assertThat(timers.nextDeadline()).isEqualTo(Timers.NEVER);
    }

    @Test
    void aMacInTheBodyCountsForNothing() {
        b.prove(a);
        byte[] signed = a.sign(HELLO, GROUP);
        ByteBuffer.wrap(signed).putShort(2, (short) (signed.length - 4));

        assertThat(b.take(a, GROUP, signed)).isEqualTo(UNAUTHENTICATED);
    }

    @Test
    void onlyTheFirstPacketCounterCountsAndItMustBeSound() {
        b.prove(a);

        assertThat(b.take(a, GROUP, a.sign(Hex.packet("1104 ffffffff"), GROUP)))
                .isEqualTo(UNPROVEN);
        assertThat(b.take(a, GROUP, a.sign(Hex.packet("1103 ffffff"), GROUP)))
                .isEqualTo(UNAUTHENTICATED);
        assertThat(b.take(a, GROUP, a.sign(Hex.packet("1125" + "00".repeat(37)), GROUP)))
                .isEqualTo(UNAUTHENTICATED);
    }

    @Test
    void unicastAndMulticastMayOvertakeEachOther() {
        b.prove(a);
        byte[] multicast = a.sign(HELLO, GROUP);

        assertThat(b.take(a, b.address, a.sign(HELLO, b.address))).isEqualTo(ACCEPTED);
        assertThat(b.take(a, GROUP, multicast)).isEqualTo(ACCEPTED);
        assertThat(b.take(a, GROUP, multicast)).isEqualTo(REPLAYED);
        assertThat(b.challenges).hasSize(1);
    }

    @Test
    void whatWasSentBeforeTheChallengeIsNeverAccepted() {
        byte[] early = a.sign(HELLO, GROUP);
        b.prove(a);

        assertThat(b.take(a, GROUP, early)).isEqualTo(REPLAYED);
    }

    @Test
    void aRecordingOfAnEarlierLifeIsChallengedAndDisplacesNothing() {
        b.hear(a);
        byte[] oldReply = b.replyFrom(a);
        b.take(a, b.address, oldReply);
        pass(1000);
        End restarted = new End(1, 5);
        b.prove(restarted);
        pass(1000);

        assertThat(b.take(a, b.address, oldReply)).isEqualTo(UNPROVEN);
        assertThat(b.take(a, b.address, oldReply)).isEqualTo(UNPROVEN);
        assertThat(b.hear(restarted)).isEqualTo(ACCEPTED);
    }

    @Test
    void aReplyCountsForThirtySeconds() {
        b.hear(a);
        byte[] reply = b.replyFrom(a);
        pass(30_000);

        assertThat(b.take(a, b.address, reply)).isEqualTo(UNPROVEN);
    }

    @Test
    void challengesAreRateLimitedAndPeersTakeTurns() {
        List<End> senders =
                IntStream.range(3, 8)
                        .mapToObj(number -> new End(number, 0))
                        .collect(Collectors.toList());
        for (int i = 0; i < 125; i++) {
            senders.forEach(b::hear);
            pass(10);
        }

        assertThat(b.challenges).hasSize(5);
        for (int i = 0; i < 5; i++) {
            End sender = senders.get(i);
            assertThat(sender.take(b, sender.address, b.challenges.get(i))).isEqualTo(UNPROVEN);
        }
    }

    @Test
    void repliesAreRateLimitedAndNeverGivenToAMulticastChallenge() {
        byte[] request = Hex.packet("1202 abcd");
        a.take(b, GROUP, b.sign(request, GROUP));
        a.take(b, a.address, b.sign(Hex.packet("12c1" + "00".repeat(193)), a.address));
        assertThat(a.replies).isEmpty();

        for (int i = 0; i < 100; i++) {
            a.take(b, a.address, b.sign(request, a.address));
            pass(10);
        }
        assertThat(a.replies)
                .hasSize(4)
                .allMatch(reply -> ByteBufUtil.hexDump(reply, 4, 4).equals("1302abcd"));
    }

    @Test
    void aPeerIsForgottenFiveMinutesAfterItsLastGoodPacket() {
        b.prove(a);
        End impostor = new End(1, 9);
        for (int i = 0; i < 30; i++) {
            b.hear(impostor);
            pass(10_000);
        }

        assertThat(b.hear(a)).isEqualTo(UNPROVEN);
    }

    @Test
    void aCounterThatOverflowsTakesAFreshIndex() {
        End old = new End(3, 0xffff_ffffL - 4);
        b.prove(old);
        assertThat(b.hear(old)).isEqualTo(ACCEPTED);
        pass(1000);

        b.prove(old);
    }

    @Test
    void aKeyNeverShowsItsSecret() {
        assertThat(key(MacAlgorithm.BLAKE2S128, "hunter2")).hasToString("blake2s128 key");
    }

    @Test
    void aRecordedChallengeGetsNoReplyAndCrowdsOutNoFreshOne() {
        a.prove(b);
        pass(1000);
        byte[] recorded = b.sign(Hex.packet("1201 01"), a.address);
        a.take(b, a.address, recorded);
        pass(1000);
        a.replies.clear();

        assertThat(a.take(b, a.address, recorded)).isEqualTo(REPLAYED);
        a.take(b, a.address, b.sign(Hex.packet("1201 02"), a.address));
        assertThat(a.replies)
                .map(reply -> ByteBufUtil.hexDump(reply, 4, 3))
                .containsExactly("130102");
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 224.0.0.111, c0000201 1a28 e000006f 1a28",
        "fe80::1, ff02::1:6, fe800000000000000000000000000001 1a28 ff020000000000000000000000010006 1a28"
    })
    void aPacketHasOneCounterAndForEachKeyAMacOverThePseudoHeader(
            String from, String to, String pseudoHeader) {
        MacKey second = key(MacAlgorithm.BLAKE2S128, "two");
        for (int pc = 1; pc <= 2; pc++) {
            byte[] signed =
                    a.authenticator.sign(
                            HELLO, Address.parse(from), Address.parse(to), List.of(KEY, second));
            String covered = ByteBufUtil.hexDump(signed, 0, 4 + 30);
            byte[] message = ByteBufUtil.decodeHexDump(pseudoHeader.replace(" ", "") + covered);

            assertThat(covered)
                    .startsWith("2a02001e" + "0406000000010190" + "1114" + "0000000" + pc);
            assertThat(ByteBufUtil.hexDump(signed))
                    .isEqualTo(
                            covered
                                    + "1020"
                                    + ByteBufUtil.hexDump(KEY.mac(message))
                                    + "1010"
                                    + ByteBufUtil.hexDump(second.mac(message)));
        }
    }

    @Test
    void aSignedPacketWithNoCounterIsDropped() {
        b.prove(a);

        // The PadN swallows the counter that signing appends.
        assertThat(b.take(a, GROUP, a.sign(Hex.packet("0116"), GROUP))).isEqualTo(UNAUTHENTICATED);
    }

    @Test
    void onlyTheLastNonceIsAGoodReply() {
        byte[] unasked = a.sign(Hex.packet("1300"), b.address);
        assertThat(b.take(a, b.address, unasked)).isEqualTo(UNPROVEN);
        byte[] outdated = b.replyFrom(a);
        pass(1000);
        b.hear(a);

        assertThat(b.take(a, b.address, outdated)).isEqualTo(UNPROVEN);
        assertThat(b.take(a, b.address, b.replyFrom(a))).isEqualTo(ACCEPTED);
        assertThat(b.challenges)
                .hasSize(2)
                .allMatch(challenge -> ByteBufUtil.hexDump(challenge, 4, 2).equals("1210"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 32})
    void anIndexMayBeEmptyOrThirtyTwoOctets(int length) {
        IntFunction<String> counter =
                pc -> String.format("11%02x %08x", 4 + length, pc) + "ab".repeat(length);
        b.take(a, GROUP, a.sign(Hex.packet(counter.apply(1)), GROUP));
        String reply = "1310" + ByteBufUtil.hexDump(b.challenges.get(0), 6, 16);

        assertThat(b.take(a, b.address, a.sign(Hex.packet(counter.apply(2) + reply), b.address)))
                .isEqualTo(ACCEPTED);
        assertThat(b.take(a, GROUP, a.sign(Hex.packet(counter.apply(3)), GROUP)))
                .isEqualTo(ACCEPTED);
    }
}
