package org.onosbabel.app.router;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.LongConsumer;

/**
 * The frames of one kind that wait for a router's thread, in a queue for each port. Ports take
 * turns, and a queue may grow only while it is shorter than the room that is left. One port thus
 * gets half the room at most, and the sum is bounded however many ports there are.
 */
final class Backlog {
    /** A frame takes one place, and one more for each so many octets. */
    private static final int PLACE = 2048;

    private static final class Item {
        final Runnable task;
        final int places;

        Item(Runnable task, int octets) {
            this.task = task;
            places = 1 + octets / PLACE;
        }
    }

    /** While it has items, it has one task with the router's thread. */
    private static final class Lane {
        final Deque<Item> items = new ArrayDeque<>();
        final long port;
        int places;
        boolean overflowed;

        Lane(long port) {
            this.port = port;
        }
    }

    private final Executor routerThread;
    private final LongConsumer onOverflow;
    private final Map<Long, Lane> lanes = new HashMap<>();
    private int places;

    /** The listener is told the port, on the router's thread. */
    Backlog(Executor routerThread, LongConsumer onOverflow) {
        this.routerThread = routerThread;
        this.onOverflow = onOverflow;
    }

    /** Says whether the task was taken. An empty queue always takes one. */
    synchronized boolean offer(long port, int octets, int room, Runnable task) {
        Lane lane = lanes.computeIfAbsent(port, Lane::new);
        boolean idle = lane.items.isEmpty();
        if (!idle && lane.places >= room - places) {
            lane.overflowed = true;
            return false;
        }
        Item item = new Item(task, octets);
        lane.items.add(item);
        lane.places += item.places;
        places += item.places;
        if (idle) {
            routerThread.execute(() -> serve(lane));
        }
        return true;
    }

    private void serve(Lane lane) {
        Item item;
        boolean overflowed;
        synchronized (this) {
            item = lane.items.remove();
            lane.places -= item.places;
            places -= item.places;
            overflowed = lane.overflowed;
            lane.overflowed = false;
            if (!lane.items.isEmpty()) {
                routerThread.execute(() -> serve(lane));
            }
        }
        if (overflowed) {
            onOverflow.accept(lane.port);
        }
        item.task.run();
    }
}
