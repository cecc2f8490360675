package org.onosbabel.protocol.speaker;

import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.onosbabel.protocol.Prefix;
import org.onosbabel.protocol.Retries;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Timers;

/**
 * Withholds what the switch has refused. If that is the drop of a hold, neighbours may still send
 * us the prefix's packets, so the routes that would take them instead yield until the hold ends.
 */
final class Refusals {
    private final Node node;
    private final Retries<Destination> retries;
    private final Timers.Timer review;

    /** Held, with no drop in the switch. */
    private final NavigableSet<RouteKey> exposed = new TreeSet<>();

    Refusals(Node node) {
        this.node = node;
        retries = new Retries<>(node.timers, this::retry);
        review = node.timers.create(this::review);
    }

    void confirmed(Destination destination) {
        retries.accepted(destination);
        if (exposed.remove(destination.key)) {
            review.setWithin(0);
        }
    }

    void refused(Destination destination) {
        destination.refused = true;
        retries.refused(destination);
    }

    /** Selection has run, and has had nothing else to ask of the switch. */
    void stillRefused(Destination destination) {
        if (destination.hold != null && exposed.add(destination.key)) {
            review.setWithin(0);
        }
    }

    void forget(Destination destination) {
        if (destination.refused) {
            destination.refused = false;
            retries.forget(destination);
        }
    }

    /** Whether its rule would pass packets of an exposed prefix to another router. */
    boolean mustYield(Destination destination) {
        if (exposed.isEmpty()
                || (destination.origin != null
                        && destination.origin.forwarding.kind() != Forwarding.Kind.VIA)) {
            return false;
        }
        Prefix prefix = destination.key.destination();
        Prefix source = destination.key.source();
        for (RouteKey held : exposed.tailSet(RouteKey.of(prefix), true)) {
            if (!prefix.contains(held.destination())) {
                break;
            }
            boolean overlaps =
                    source.contains(held.source())
                            || (!prefix.equals(held.destination())
                                    && held.source().contains(source));
            if (overlaps && !held.equals(destination.key)) {
                return true;
            }
        }
        return false;
    }

    void stop() {
        retries.stop();
        review.cancel();
    }

    private boolean retry(Destination destination) {
        destination.refused = false;
        node.selection.run(destination, Cause.TIMER);
        return !destination.isConfirmed();
    }

    private void review() {
        for (Destination destination : List.copyOf(node.routes.destinations())) {
            if (destination.yields != mustYield(destination)) {
                node.selection.run(destination, Cause.SWITCH);
            }
        }
    }
}
