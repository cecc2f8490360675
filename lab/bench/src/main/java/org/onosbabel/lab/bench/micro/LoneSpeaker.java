package org.onosbabel.lab.bench.micro;

import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.speaker.Checkpoint;
import org.onosbabel.protocol.speaker.Effects;
import org.onosbabel.protocol.speaker.Forwarding;
import org.onosbabel.protocol.speaker.InterfaceOptions;
import org.onosbabel.protocol.speaker.NextHop;
import org.onosbabel.protocol.speaker.Speaker;
import org.onosbabel.protocol.wire.Hello;
import org.onosbabel.protocol.wire.Ihu;
import org.onosbabel.protocol.wire.Wire;

/**
 * A speaker with a neighbour on each of three interfaces, like the routers of the benchmarks. Its
 * switch confirms at once, and its time is simulated.
 */
public final class LoneSpeaker implements Effects {
    private static final int INTERFACES = 3;

    /** So long that no Hello is missed and no periodic dump is counted. */
    private static final int INTERVAL = 20_000;

    /** A pause this long means that all is sent. */
    private static final long QUIET = 1000;

    private final Timers timers = new Timers();
    private final Queue<RouteKey> unconfirmed = new ArrayDeque<>();
    private final Queue<NextHop> unresolved = new ArrayDeque<>();
    private final Speaker speaker = new Speaker(RouterId.of(1), 0, timers, new Random(1), this);
    private long lastSentAt;
    private long octetsSent;
    private long changes;

    public LoneSpeaker() {
        speaker.succeed(
                Checkpoint.EMPTY, (checkpoint, stored) -> timers.create(stored).setAfter(1));
        speaker.setAlternates(true, false);
        InterfaceOptions options =
                InterfaceOptions.builder().helloInterval(INTERVAL).updateInterval(INTERVAL).build();
        for (int link = 1; link <= INTERFACES; link++) {
            speaker.setInterface(link, Address.linkLocal(100), null, options);
            receive(
                    link,
                    Dumps.pack(
                            List.of(
                                    new Hello(false, 1, INTERVAL),
                                    new Hello(false, 2, INTERVAL),
                                    new Ihu(null, 96, INTERVAL)),
                            neighbour(link)));
        }
        // Past the dumps that a new neighbour is owed.
        timers.advanceTo(timers.now() + 60_000);
    }

    public static Address neighbour(int link) {
        return Address.linkLocal(link);
    }

    /** Takes a packet each millisecond, and returns once all that they cause has been sent. */
    public void receive(int link, List<byte[]> packets) {
        packets.forEach(packet -> receiveOne(link, packet));
        finish();
    }

    void receiveOne(int link, byte[] packet) {
        speaker.receive(
                link, neighbour(link), Wire.MULTICAST_GROUP, Unpooled.wrappedBuffer(packet));
        while (!unresolved.isEmpty()) {
            speaker.setReachable(unresolved.remove(), true);
        }
        while (!unconfirmed.isEmpty()) {
            speaker.confirmed(unconfirmed.remove());
        }
        timers.advanceTo(timers.now() + 1);
    }

    void finish() {
        while (timers.nextDeadline() < lastSentAt + QUIET) {
            timers.advanceTo(timers.nextDeadline());
        }
    }

    /** Throws unless so many routes were installed, and could have been sent on the other links. */
    void check(int routes) {
        if (changes != routes || octetsSent < (INTERFACES - 1) * 13L * routes) {
            throw new IllegalStateException(changes + " changes and " + octetsSent + " octets");
        }
    }

    @Override
    public void send(long interfaceId, Address destination, byte[] packet) {
        lastSentAt = timers.now();
        octetsSent += packet.length;
    }

    @Override
    public void forward(RouteKey key, Forwarding forwarding) {
        changes++;
        unconfirmed.add(key);
    }

    @Override
    public void watch(NextHop nextHop) {
        unresolved.add(nextHop);
    }

    @Override
    public void unwatch(NextHop nextHop) {}

    @Override
    public void setBypassed(List<NextHop> nextHops, boolean bypassed) {}

    @Override
    public void release(Forwarding set) {}

    @Override
    public void seqnoChanged(int seqno) {}

    @Override
    public void adjacencyChanged(long interfaceId, Address neighbour, boolean up) {}
}
