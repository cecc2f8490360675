package org.onosbabel.protocol.speaker;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;

/** The next hops in use, each counted once for a route and once for its forwarding state. */
final class NextHopTable {
    /** One next hop, shared by all its routes. */
    static final class Entry {
        final Forwarding forwarding;
        boolean reachable;
        private int references;

        private Entry(NextHop nextHop) {
            forwarding = Forwarding.via(nextHop);
        }
    }

    private final Node node;
    private final Map<NextHop, Entry> entries = new HashMap<>();

    NextHopTable(Node node) {
        this.node = node;
    }

    Entry retain(NextHop nextHop) {
        Entry entry = entries.computeIfAbsent(nextHop, Entry::new);
        if (entry.references++ == 0) {
            node.effects.watch(nextHop);
        }
        return entry;
    }

    void retain(Forwarding forwarding) {
        if (forwarding.kind() == Forwarding.Kind.VIA) {
            retain(forwarding.nextHop());
        }
    }

    void release(Forwarding forwarding) {
        if (forwarding.kind() == Forwarding.Kind.VIA) {
            NextHop nextHop = forwarding.nextHop();
            if (--requireNonNull(entries.get(nextHop)).references == 0) {
                entries.remove(nextHop);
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
        node.nextHopChanges.recheck();
        Interface link = node.interfaces.get(nextHop.interfaceId());
        if (link != null) {
            for (Neighbour neighbour : link.neighbours.values()) {
                node.routes.reselect(neighbour, entry);
            }
        }
    }
}
