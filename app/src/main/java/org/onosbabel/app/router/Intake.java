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
import org.onosbabel.app.config.Port;
import org.onosbabel.app.config.Ports;
import org.onosbabel.app.packet.Frame;
import org.onosbabel.app.pipeline.Pipeline;
import org.onosbabel.protocol.Counters;

/**
 * Stands between ONOS's packet threads and a router's. It picks out the router's frames, and bounds
 * both their rate on each port and how many wait. Each kind has its own bounds, so that a flood of
 * data or ARP cannot starve Babel.
 */
public final class Intake {
    /** Frames a second from one port. */
    private static final ImmutableMap<Frame.Kind, Integer> RATES =
            ImmutableMap.of(
                    Frame.Kind.BABEL, 5000, Frame.Kind.RESOLUTION, 1000, Frame.Kind.DATA, 200);

    /** A queue holds this many seconds of one port's rate. */
    private static final int QUEUE_SECONDS = 4;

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
    private final Map<Frame.Kind, Semaphore> room = new EnumMap<>(Frame.Kind.class);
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
        RATES.forEach((kind, rate) -> room.put(kind, new Semaphore(QUEUE_SECONDS * rate)));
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
        Port port = current.get(number);
        if (port == null || frame.kind() == Frame.Kind.OTHER) {
            return false;
        }
        boolean ours = isOurs(current, port, frame);
        // Another's ARP may still tell us a next hop's MAC.
        if (ours || frame.kind() == Frame.Kind.RESOLUTION) {
            enqueue(number, frame);
        }
        return ours;
    }

    private static boolean isOurs(Ports ports, Port port, Frame frame) {
        boolean toRouterMac = frame.destinationMac().equals(port.mac);
        switch (frame.kind()) {
            case BABEL:
                return port.babelAddress() != null
                        && frame.destination().family() == port.config.options.transport
                        && (!frame.destination().isUnicast() || port.owns(frame.destination()));
            case RESOLUTION:
                return toRouterMac || port.owns(frame.target());
            default:
                return toRouterMac && ports.ofHost(frame.destination()) != null;
        }
    }

    private void enqueue(long number, Frame frame) {
        Frame.Kind kind = frame.kind();
        int rate = requireNonNull(RATES.get(kind));
        Meter meter = meters.computeIfAbsent(List.of(number, kind), key -> new Meter());
        long now = clock.getAsLong();
        int count = meter.count(now, rate);
        Semaphore queue = requireNonNull(room.get(kind));
        if (count == rate + 1) {
            routerThread.execute(() -> router.shut(number, kind));
        } else if (count > rate || !queue.tryAcquire()) {
            counters.increment(RouterCounter.FRAMES_SHED);
        } else {
            routerThread.execute(
                    () -> {
                        queue.release();
                        router.receive(number, frame, now);
                    });
        }
    }
}
