package org.onosbabel.protocol.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Bytes;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.auth.Authenticator;
import org.onosbabel.protocol.auth.MacAlgorithm;
import org.onosbabel.protocol.auth.MacKey;
import org.onosbabel.protocol.wire.Hex;
import org.onosbabel.protocol.wire.Wire;

/**
 * A Jazzer target. The input is signed as a packet's body, so that it gets past the MAC, and is
 * also tried as a forged trailer. Nothing is accepted twice, and no forgery at all.
 */
public final class AuthenticationFuzz {
    private static final List<MacKey> KEYS =
            List.of(new MacKey(MacAlgorithm.BLAKE2S128, new byte[] {1}));
    private static final Address THEIRS = Address.linkLocal(2);
    private static final Address OURS = Address.linkLocal(1);

    private AuthenticationFuzz() {}

    private static final class Link implements Authenticator.Sender {
        byte[] last;

        @Override
        public void challenge(Address neighbour, byte[] packet) {
            last = packet;
        }

        @Override
        public void reply(Address neighbour, byte[] packet) {
            assertThat(packet.length).isLessThanOrEqualTo(4 + 2 + 192);
        }
    }

    public static void fuzzerTestOneInput(byte[] input) {
        Timers timers = new Timers();
        Link link = new Link();
        Authenticator ours = new Authenticator(timers, new Random(1), link);
        Authenticator theirs = new Authenticator(timers, new Random(2), link);
        byte[] body = Hex.packet(ByteBufUtil.hexDump(input));

        assertThat(check(ours, theirs.sign(body, THEIRS, OURS, KEYS), OURS))
                .isNotEqualTo(Authenticator.Verdict.ACCEPTED);
        check(ours, theirs.sign(Hex.packet(""), THEIRS, OURS, KEYS), OURS);
        timers.advanceTo(0);
        byte[] reply = link.last.clone();
        reply[4] = Wire.CHALLENGE_REPLY;
        assertThat(check(ours, theirs.sign(reply, THEIRS, OURS, KEYS), OURS))
                .isEqualTo(Authenticator.Verdict.ACCEPTED);

        for (Address to : List.of(OURS, Wire.MULTICAST_GROUP)) {
            timers.advanceTo(timers.now() + 1000);
            byte[] signed = theirs.sign(body, THEIRS, to, KEYS);
            byte[] forged = Bytes.concat(Arrays.copyOf(signed, signed.length - 18), input);
            assertThat(check(ours, forged, to)).isEqualTo(Authenticator.Verdict.UNAUTHENTICATED);
            check(ours, Bytes.concat(signed, input), to);
            assertThat(check(ours, signed, to)).isNotEqualTo(Authenticator.Verdict.ACCEPTED);
        }
    }

    private static Authenticator.Verdict check(Authenticator receiver, byte[] packet, Address to) {
        return receiver.check(Unpooled.wrappedBuffer(packet), THEIRS, to, KEYS);
    }
}
