package org.onosbabel.protocol.speaker;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Update;

/**
 * Updates that give a selected route a next hop which is not resolved yet. Each is put off until it
 * is, as if it had been slow to arrive, so that the route is replaced and not dropped between.
 */
final class NextHopChanges {
    /** The time of three ARP or NDP questions. */
    private static final long PATIENCE = 3000;

    private static final class Change {
        final Update update;
        final NextHopTable.Entry nextHop;
        final long deadline;

        Change(Update update, NextHopTable.Entry nextHop, long deadline) {
            this.update = update;
            this.nextHop = nextHop;
            this.deadline = deadline;
        }
    }

    private final Node node;
    private final Map<Route, Change> changes = new LinkedHashMap<>();
    private final Timers.Timer timer;

    NextHopChanges(Node node) {
        this.node = node;
        timer = node.timers.create(this::applyDue);
    }

    /** Takes over the caller's reference to the next hop. */
    void putOff(Route route, Update update, NextHopTable.Entry nextHop) {
        Change earlier = changes.get(route);
        long deadline = earlier == null ? node.now() + PATIENCE : earlier.deadline;
        cancel(route);
        changes.put(route, new Change(update, nextHop, deadline));
        timer.setWithin(deadline - node.now());
    }

    /** The route has a later update, or is gone. */
    void cancel(Route route) {
        Change change = changes.isEmpty() ? null : changes.remove(route);
        if (change != null) {
            node.nextHops.release(change.nextHop.forwarding);
        }
    }

    /** Some next hop has become reachable. */
    void recheck() {
        if (!changes.isEmpty()) {
            timer.setWithin(0);
        }
    }

    void stop() {
        timer.cancel();
    }

    private void applyDue() {
        for (Route route : List.copyOf(changes.keySet())) {
            Change change = requireNonNull(changes.get(route));
            if (change.nextHop.reachable || change.deadline <= node.now()) {
                changes.remove(route);
                node.routes.apply(route, change.update, change.nextHop);
            } else {
                timer.setWithin(change.deadline - node.now());
            }
        }
    }
}
