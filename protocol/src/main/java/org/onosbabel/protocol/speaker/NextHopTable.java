package org.onosbabel.protocol.speaker;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Metric;

/** The next hops and the sets of them in use, counted for each route and forwarding state. */
final class NextHopTable {
    /** One next hop, shared by all its routes. */
    static final class Entry {
        final Forwarding forwarding;
        boolean reachable;
        private boolean bypassed;
        private int references;

        private Entry(NextHop nextHop) {
            forwarding = Forwarding.via(nextHop);
        }

        NextHop nextHop() {
            return forwarding.nextHop();
        }
    }

    /** Several next hops, shared by all the destinations that have them in the switch. */
    private static final class Shared {
        final Forwarding forwarding;
        int references;

        Shared(Forwarding forwarding) {
            this.forwarding = forwarding;
        }
    }

    private final Node node;
    private final Map<NextHop, Entry> entries = new LinkedHashMap<>();
    private final Map<Forwarding, Shared> sets = new LinkedHashMap<>();

    NextHopTable(Node node) {
        this.node = node;
    }

    /** Null if the next hop is new, and its sender may have no more. */
    @Nullable Entry retain(NextHop nextHop, Neighbour sender) {
        Entry known = entries.get(nextHop);
        if (known == null) {
            return node.quotas.admitsNextHop(sender) ? retain(nextHop) : null;
        }
        known.references++;
        return known;
    }

    Entry retain(NextHop nextHop) {
        Entry entry = entries.computeIfAbsent(nextHop, Entry::new);
        if (entry.references++ == 0) {
            node.quotas.shareOf(nextHop.interfaceId()).nextHops++;
            node.effects.watch(nextHop);
            node.checkpoints.storeSoon();
        }
        return entry;
    }

    /** Returns the copy that all its users share. */
    Forwarding retain(Forwarding forwarding) {
        if (forwarding.nextHops().size() <= 1) {
            forwarding.nextHops().forEach(this::retain);
            return forwarding;
        }
        Shared set = sets.computeIfAbsent(forwarding, Shared::new);
        if (set.references++ == 0) {
            node.checkpoints.storeSoon();
            forwarding.nextHops().forEach(this::retain);
        }
        return set.forwarding;
    }

    Stream<Forwarding> inUse() {
        return Stream.concat(
                sets.keySet().stream(), entries.values().stream().map(entry -> entry.forwarding));
    }

    void release(Forwarding forwarding) {
        if (forwarding.nextHops().size() > 1) {
            if (--requireNonNull(sets.get(forwarding)).references > 0) {
                return;
            }
            sets.remove(forwarding);
            node.effects.release(forwarding);
        }
        for (NextHop nextHop : forwarding.nextHops()) {
            if (--requireNonNull(entries.get(nextHop)).references == 0) {
                // Its owner may have other uses for it, and would remember.
                restore(requireNonNull(entries.remove(nextHop)));
                node.quotas.shareOf(nextHop.interfaceId()).nextHops--;
                node.effects.unwatch(nextHop);
            }
        }
    }

    void setReachable(NextHop nextHop, boolean reachable) {
        Entry entry = entries.get(nextHop);
        if (entry == null || entry.reachable == reachable) {
            return;
        }
        entry.reachable = reachable;
        if (!reachable) {
            bypass(Stream.of(entry));
        }
        node.nextHopChanges.recheck();
        Interface link = node.interfaces.get(nextHop.interfaceId());
        if (link != null) {
            for (Neighbour neighbour : link.neighbours.values()) {
                node.routes.reselect(neighbour, entry);
            }
        }
    }

    /**
     * These neighbours of one interface are about to lose all their routes. Their traffic moves to
     * the other members of its sets at once, however many routes there are.
     */
    void bypass(Collection<Neighbour> lost) {
        bypass(
                lost.stream()
                        .flatMap(
                                neighbour ->
                                        neighbour.routes.keySet().stream()
                                                .filter(
                                                        entry ->
                                                                !servesAnother(
                                                                        entry,
                                                                        neighbour.link,
                                                                        lost)))
                        .distinct());
    }

    /** The next hop has been chosen again. */
    void restore(Entry entry) {
        if (entry.bypassed) {
            entry.bypassed = false;
            node.effects.setBypassed(List.of(entry.nextHop()), false);
        }
    }

    private static boolean servesAnother(Entry entry, Interface link, Collection<Neighbour> lost) {
        return link.neighbours.values().stream()
                .anyMatch(
                        other ->
                                other.cost() != Metric.INFINITY
                                        && other.routes.containsKey(entry)
                                        && !lost.contains(other));
    }

    private void bypass(Stream<Entry> dead) {
        List<Entry> fresh =
                sets.isEmpty()
                        ? List.of()
                        : dead.filter(entry -> !entry.bypassed).collect(Collectors.toList());
        if (!fresh.isEmpty()) {
            fresh.forEach(entry -> entry.bypassed = true);
            node.effects.setBypassed(
                    fresh.stream().map(Entry::nextHop).collect(Collectors.toList()), true);
        }
    }
}
