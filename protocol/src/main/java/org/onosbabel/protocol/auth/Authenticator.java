package org.onosbabel.protocol.auth;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Wire;

/** Signs and checks the packets of one interface (RFC 8967 section 4). */
public final class Authenticator {
    /** What is to become of a received packet. */
    public enum Verdict {
        ACCEPTED,
        /** No key signed it, or it has no packet counter. */
        UNAUTHENTICATED,
        /** It is signed, but its sender must first prove that it is not a recording. */
        UNPROVEN,
        REPLAYED
    }

    /** Sends a packet, not yet signed, to one neighbour at once. */
    public interface Sender {
        void challenge(Address neighbour, byte[] packet);

        void reply(Address neighbour, byte[] packet);
    }

    private static final int INDEX_LENGTH = 16;
    private static final int NONCE_LENGTH = 16;
    private static final long MAX_PC = 0xffff_ffffL;

    // RFC 8967 sections 4.3.1 and 4.4.
    private static final long RATE_LIMIT = 300;
    private static final long CHALLENGE_TIME = 30_000;
    private static final long PEER_TIME = 300_000;

    /** A new challenge voids the last, so a slow peer is first given time to answer that. */
    private static final long ANSWER_TIME = 1000;

    private static final int MAX_PEERS = 1024;

    /** What is known of one sender whose packets bear a right MAC. */
    private final class Peer {
        final Address address;
        final Timers.Timer expiry = timers.create(() -> forget(this));
        byte @Nullable [] index;

        // Apart, since links reorder the two kinds (RFC 9467 section 3.1).
        long multicastPc;
        long unicastPc;

        byte @Nullable [] nonce;
        long challengedAt = Long.MIN_VALUE;
        long repliedAt = Long.MIN_VALUE;

        Peer(Address address) {
            this.address = address;
            expiry.setAfter(CHALLENGE_TIME);
        }
    }

    private final Timers timers;
    private final Random random;
    private final Sender sender;
    private final Map<Address, Peer> peers = new LinkedHashMap<>();
    private final Set<Peer> toChallenge = new LinkedHashSet<>();
    private final Timers.Timer challengeTimer;
    private long nextChallenge;
    private byte[] index;
    private long pc;

    /** Indices and nonces come from {@code random}, which must be secure outside a simulation. */
    public Authenticator(Timers timers, Random random, Sender sender) {
        this(timers, random, sender, 0);
    }

    Authenticator(Timers timers, Random random, Sender sender, long pc) {
        this.timers = timers;
        this.random = random;
        this.sender = sender;
        this.pc = pc;
        index = randomOctets(random, INDEX_LENGTH);
        challengeTimer = timers.create(this::sendChallenge);
    }

    /** The octets that signing adds to a packet. */
    public static int overhead(List<MacKey> keys) {
        return keys.isEmpty()
                ? 0
                : 6 + INDEX_LENGTH + keys.stream().mapToInt(key -> 2 + key.macLength()).sum();
    }

    public byte[] sign(byte[] packet, Address source, Address destination, List<MacKey> keys) {
        if (++pc > MAX_PC) {
            index = randomOctets(random, INDEX_LENGTH);
            pc = 0;
        }
        byte[] counter = ByteBuffer.allocate(4 + index.length).putInt((int) pc).put(index).array();
        return SignedPacket.sign(packet, counter, source, destination, keys);
    }

    /** Checks a packet whose header is sound, and answers or makes any challenge that is due. */
    public Verdict check(ByteBuf datagram, Address source, Address destination, List<MacKey> keys) {
        SignedPacket packet = new SignedPacket(datagram);
        if (!packet.isSignedBy(keys, source, destination)) {
            return Verdict.UNAUTHENTICATED;
        }
        Peer peer = peer(source);
        if (peer == null) {
            return Verdict.UNPROVEN;
        }
        Verdict verdict = checkCounter(peer, packet, destination);
        // A recording would otherwise use up the peer's rate of replies.
        if (destination.isUnicast() && verdict != Verdict.REPLAYED) {
            answer(peer, packet.values(Wire.CHALLENGE_REQUEST));
        }
        return verdict;
    }

    private Verdict checkCounter(Peer peer, SignedPacket packet, Address destination) {
        List<byte[]> counters = packet.values(Wire.PC);
        byte[] counter = counters.isEmpty() ? new byte[0] : counters.get(0);
        if (counter.length < 4 || counter.length > 4 + SignedPacket.MAX_INDEX_LENGTH) {
            return Verdict.UNAUTHENTICATED;
        }
        long received = Integer.toUnsignedLong(ByteBuffer.wrap(counter).getInt());
        byte[] receivedIndex = Arrays.copyOfRange(counter, 4, counter.length);

        if (meetsChallenge(peer, packet.values(Wire.CHALLENGE_REPLY))) {
            peer.nonce = null;
            toChallenge.remove(peer);
            peer.index = receivedIndex;
            peer.multicastPc = received;
            peer.unicastPc = received;
        } else if (!Arrays.equals(peer.index, receivedIndex)) {
            challenge(peer);
            return Verdict.UNPROVEN;
        } else if (received <= (destination.isUnicast() ? peer.unicastPc : peer.multicastPc)) {
            return Verdict.REPLAYED;
        } else if (destination.isUnicast()) {
            peer.unicastPc = received;
        } else {
            peer.multicastPc = received;
        }
        peer.expiry.setAfter(PEER_TIME);
        return Verdict.ACCEPTED;
    }

    public void stop() {
        List.copyOf(peers.values()).forEach(this::forget);
        challengeTimer.cancel();
    }

    private @Nullable Peer peer(Address address) {
        return peers.size() < MAX_PEERS
                ? peers.computeIfAbsent(address, Peer::new)
                : peers.get(address);
    }

    private void forget(Peer peer) {
        peer.expiry.cancel();
        peers.remove(peer.address);
        toChallenge.remove(peer);
    }

    /** Only the last request of a packet is answered. */
    private void answer(Peer peer, List<byte[]> nonces) {
        if (nonces.isEmpty() || timers.now() < peer.repliedAt + RATE_LIMIT) {
            return;
        }
        byte[] nonce = nonces.get(nonces.size() - 1);
        if (nonce.length <= SignedPacket.MAX_NONCE_LENGTH) {
            peer.repliedAt = timers.now();
            sender.reply(peer.address, SignedPacket.of(Wire.CHALLENGE_REPLY, nonce));
        }
    }

    private boolean meetsChallenge(Peer peer, List<byte[]> replies) {
        byte[] nonce = peer.nonce;
        return nonce != null
                && timers.now() < peer.challengedAt + CHALLENGE_TIME
                && replies.stream().anyMatch(reply -> MessageDigest.isEqual(nonce, reply));
    }

    /** Peers take turns, so that a recording of one cannot use up the rate of all. */
    private void challenge(Peer peer) {
        if (peer.nonce == null || timers.now() >= peer.challengedAt + ANSWER_TIME) {
            toChallenge.add(peer);
            challengeTimer.setWithin(Math.max(0, nextChallenge - timers.now()));
        }
    }

    private void sendChallenge() {
        if (toChallenge.isEmpty()) {
            return;
        }
        Peer peer = toChallenge.iterator().next();
        toChallenge.remove(peer);
        byte[] nonce = randomOctets(random, NONCE_LENGTH);
        peer.nonce = nonce;
        peer.challengedAt = timers.now();
        if (peer.index == null) {
            peer.expiry.setAfter(CHALLENGE_TIME);
        }
        nextChallenge = timers.now() + RATE_LIMIT;
        challengeTimer.setAt(nextChallenge);
        sender.challenge(peer.address, SignedPacket.of(Wire.CHALLENGE_REQUEST, nonce));
    }

    private static byte[] randomOctets(Random random, int length) {
        byte[] octets = new byte[length];
        random.nextBytes(octets);
        return octets;
    }
}
