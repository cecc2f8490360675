package org.onosbabel.app.service;

import com.google.common.collect.EvictingQueue;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosbabel.api.BabelEvent;
import org.onosbabel.api.Change;
import org.onosbabel.api.PortName;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.speaker.Journal;
import org.onosproject.net.DeviceId;

/**
 * The recent changes of all routers, which it also passes on to listeners. Any thread may use it.
 */
public final class ChangeLog {
    private static final int LENGTH = 10_000;

    private final Queue<Change> recent = EvictingQueue.create(LENGTH);
    private final Consumer<BabelEvent> post;

    /** From the clock, so that one who polls misses nothing when the application restarts. */
    private long lastId = 1000 * Instant.now().toEpochMilli();

    public ChangeLog(Consumer<BabelEvent> post) {
        this.post = post;
    }

    /** For one router, and its thread. */
    public Journal journal(DeviceId device, Timers timers) {
        return new RouterJournal(this, device, timers);
    }

    synchronized void add(
            DeviceId device,
            BabelEvent.Type type,
            @Nullable PortName port,
            @Nullable Address neighbour,
            @Nullable RouteKey key,
            String description,
            String cause) {
        Change change =
                new Change(
                        ++lastId,
                        Instant.now().truncatedTo(ChronoUnit.MILLIS),
                        device,
                        type,
                        port,
                        neighbour == null ? null : Values.ip(neighbour),
                        key == null ? null : Values.ip(key.destination()),
                        key == null ? null : Values.ip(key.source()),
                        description,
                        cause);
        recent.add(change);
        post.accept(new BabelEvent(change));
    }

    synchronized List<Change> after(long id) {
        return recent.stream().filter(change -> change.id > id).collect(Collectors.toList());
    }
}
