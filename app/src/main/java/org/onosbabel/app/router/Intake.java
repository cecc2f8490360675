package org.onosbabel.app.router;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.onosbabel.app.config.Port;
import org.onosbabel.app.config.PortId;
import org.onosbabel.app.config.Ports;
import org.onosbabel.app.packet.Frame;
import org.onosbabel.app.packet.Frames;
import org.onosbabel.app.pipeline.Pipeline;
import org.onosbabel.app.pipeline.Punt;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Counters;
import org.onosbabel.protocol.Martians;
import org.onosbabel.protocol.Prefix;
import org.onosbabel.protocol.speaker.Fabric;

/**
 * Stands between other threads and a router's. It picks out the router's frames, and bounds both
 * their rate on each port and how many wait. Each reason for a punt has its own bounds, so that a
 * flood of data or ARP cannot starve Babel.
 */
public final class Intake implements Fabric.Mailbox {
    /** Frames a second from one port. */
    private static final ImmutableMap<Punt, Integer> RATES =
            ImmutableMap.<Punt, Integer>builder()
                    .put(Punt.BABEL, 5000)
                    .put(Punt.RESOLUTION, 1000)
                    .put(Punt.LOCAL, 200)
                    .put(Punt.HOST, 200)
                    .put(Punt.NO_ROUTE, 100)
                    .put(Punt.EXPIRED, 100)
                    .build();

    /** A queue holds this many seconds of one port's rate. */
    private static final int QUEUE_SECONDS = 4;

    private static final int IN_MEMORY_PACKETS = 4096;
    private static final long WINDOW = 1000;

    /** One port's frames of one kind in the current second. */
    private static final class Meter {
        private long windowEnd = Long.MIN_VALUE;
        private int frames;

        synchronized int count(long now, int rate) {
            if (now >= windowEnd) {
                windowEnd = now + WINDOW;
                frames = 0;
            }
            if (++frames == rate + 1) {
                // Frames already on their way must not start a second shutter during the first.
                windowEnd = now + Pipeline.SHUTTER_TIME;
            }
            return frames;
        }
    }

    private final Router router;
    private final Executor routerThread;
    private final LongSupplier clock;
    private final Counters<RouterCounter> counters;
    private final Map<Punt, Semaphore> room = new EnumMap<>(Punt.class);
    private final Semaphore roomInMemory = new Semaphore(IN_MEMORY_PACKETS);
    private final Map<List<Object>, Meter> meters = new ConcurrentHashMap<>();
    private volatile Ports ports = Ports.NONE;

    /** The clock is in milliseconds, and any thread may read it. */
    public Intake(
            Router router,
            Executor routerThread,
            LongSupplier clock,
            Counters<RouterCounter> counters) {
        this.router = router;
        this.routerThread = routerThread;
        this.clock = clock;
        this.counters = counters;
        RATES.forEach((reason, rate) -> room.put(reason, new Semaphore(QUEUE_SECONDS * rate)));
    }

    public void setPorts(Ports next) {
        ports = next;
        routerThread.execute(() -> router.setPorts(next));
    }

    /**
     * Takes a packet-in, and says whether it was ours alone, for no other application to handle.
     */
    public boolean offer(long number, Frame frame) {
        Ports current = ports;
        Port port = current.get(PortId.of(number, frame.vlan()));
        Punt reason = reasonFor(current, number, port, frame);
        if (reason == null) {
            return false;
        }
        enqueue(number, reason, frame);
        if (frame.kind() == Frame.Kind.RESOLUTION && port != null) {
            // Another's ARP may tell us a MAC, and is still not ours.
            return frame.destinationMac().equals(port.mac) || port.owns(frame.target());
        }
        // Another application may serve a port, such as DHCP's, on one of our addresses.
        return reason != Punt.LOCAL;
    }

    @Override
    public void post(long interfaceId, Address source, byte[] packet) {
        enqueue(roomInMemory, () -> router.receiveInMemory(interfaceId, source, packet));
    }

    /** Null if the frame is no concern of ours. */
    private static @Nullable Punt reasonFor(
            Ports ports, long number, @Nullable Port port, Frame frame) {
        if (port != null && isControl(port, frame)) {
            return frame.kind() == Frame.Kind.BABEL ? Punt.BABEL : Punt.RESOLUTION;
        }
        if (!frame.isIp()) {
            return null;
        }
        Address destination = frame.destination();
        if (port != null && frame.destinationMac().equals(Frames.macOfGroup(Frames.ALL_ROUTERS))) {
            return Punt.LOCAL;
        }
        // Admission takes the tag off, so an untagged frame may be from any VLAN.
        boolean toRouter =
                frame.vlan() == PortId.UNTAGGED
                        ? ports.isRouterMac(number, frame.destinationMac())
                        : port != null && port.mac.equals(frame.destinationMac());
        if (!toRouter) {
            return null;
        }
        if (ports.addresses().contains(destination)
                || Martians.contains(Prefix.host(destination))
                || frame.source().isLinkLocal()) {
            return Punt.LOCAL;
        }
        return frame.hopLimit() <= 1
                ? Punt.EXPIRED
                : ports.isConnected(destination) ? Punt.HOST : Punt.NO_ROUTE;
    }

    private static boolean isControl(Port port, Frame frame) {
        switch (frame.kind()) {
            case BABEL:
                return port.babelAddress() != null
                        && frame.destination().family() == port.config.options.transport
                        && (!frame.destination().isUnicast() || port.owns(frame.destination()));
            case RESOLUTION:
                return true;
            case ROUTER_SOLICITATION:
                return port.config.routerAdvertisements;
            default:
                return false;
        }
    }

    private void enqueue(long number, Punt reason, Frame frame) {
        int rate = requireNonNull(RATES.get(reason));
        Meter meter = meters.computeIfAbsent(List.of(number, reason), key -> new Meter());
        long now = clock.getAsLong();
        int count = meter.count(now, rate);
        if (count == rate + 1) {
            routerThread.execute(() -> router.shut(number, reason));
        } else if (count > rate) {
            counters.increment(RouterCounter.FRAMES_SHED);
        } else {
            enqueue(
                    requireNonNull(room.get(reason)),
                    () -> router.receive(number, reason, frame, now));
        }
    }

    private void enqueue(Semaphore queue, Runnable task) {
        if (queue.tryAcquire()) {
            routerThread.execute(
                    () -> {
                        queue.release();
                        task.run();
                    });
        } else {
            counters.increment(RouterCounter.FRAMES_SHED);
        }
    }
}
