package org.onosbabel.app.router;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.MacAddress;
import org.onosbabel.app.packet.Frame;
import org.onosbabel.protocol.Counters;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.speaker.NextHop;

/** Finds the MACs of next hops and hosts with ARP and Neighbour Discovery, and keeps them fresh. */
final class Resolver {
    /** What the resolver needs done. */
    interface Listener {
        void ask(NextHop target);

        void nextHopResolved(NextHop nextHop, MacAddress mac);

        void nextHopLost(NextHop nextHop);

        void hostResolved(NextHop host, MacAddress mac);

        void hostLost(NextHop host);

        void deliver(NextHop host, MacAddress mac, Frame packet);
    }

    // RFC 4861 section 10.
    private static final long REACHABLE_TIME = 30_000;
    private static final long RETRANS_TIME = 1000;
    private static final int MAX_QUESTIONS = 3;

    /** Hosts are taken on only while there are fewer entries than this. */
    private static final int MAX_ENTRIES = 8192;

    private static final int MAX_WAITING_PACKETS = 3;

    /** An address that is a next hop, a host with traffic, or both. */
    private final class Entry {
        final NextHop target;
        final Timers.Timer timer = timers.create(() -> ask(this));
        final List<Frame> waiting = new ArrayList<>(0);
        @Nullable MacAddress mac;
        boolean nextHop;

        /** Whether the listener has the next hop's present MAC. */
        boolean reported;

        boolean host;
        int unanswered;

        Entry(NextHop target) {
            this.target = target;
        }
    }

    private final Timers timers;
    private final Listener listener;
    private final Counters<RouterCounter> counters;
    private final Map<NextHop, Entry> entries = new HashMap<>();

    Resolver(Timers timers, Listener listener, Counters<RouterCounter> counters) {
        this.timers = timers;
        this.listener = listener;
        this.counters = counters;
    }

    /** Keeps a next hop resolved. It calls the listener only later, from a timer. */
    void watch(NextHop nextHop, @Nullable MacAddress heard) {
        Entry entry = entries.computeIfAbsent(nextHop, Entry::new);
        entry.nextHop = true;
        entry.reported = false;
        if (heard == null) {
            entry.timer.setWithin(0);
        } else {
            entry.timer.setAfter(RETRANS_TIME);
            timers.create(() -> learn(nextHop, heard)).setAfter(0);
        }
    }

    void unwatch(NextHop nextHop) {
        Entry entry = requireNonNull(entries.get(nextHop));
        entry.nextHop = false;
        removeIfUnused(entry);
    }

    boolean isResolved(NextHop target) {
        Entry entry = entries.get(target);
        return entry != null && entry.mac != null;
    }

    /** Takes evidence of an address's MAC. Addresses that nobody needs are not kept. */
    void learn(NextHop target, MacAddress mac) {
        Entry entry = entries.get(target);
        if (entry == null) {
            return;
        }
        boolean changed = !mac.equals(entry.mac);

        entry.mac = mac;
        entry.unanswered = 0;
        entry.timer.setAfter(REACHABLE_TIME);
        if (entry.nextHop && (changed || !entry.reported)) {
            entry.reported = true;
            listener.nextHopResolved(target, mac);
        }
        if (entry.host && changed) {
            listener.hostResolved(target, mac);
            entry.waiting.forEach(packet -> listener.deliver(target, mac, packet));
            entry.waiting.clear();
        }
    }

    /** Takes a packet that the switch had no MAC for. */
    void deliver(NextHop host, Frame packet) {
        Entry entry = entries.get(host);
        if (entry == null) {
            if (entries.size() >= MAX_ENTRIES) {
                counters.increment(RouterCounter.PACKETS_UNRESOLVED);
                return;
            }
            entry = new Entry(host);
            entries.put(host, entry);
            ask(entry);
        }
        boolean wasHost = entry.host;
        entry.host = true;
        MacAddress mac = entry.mac;
        if (mac != null) {
            if (!wasHost) {
                listener.hostResolved(host, mac);
            }
            listener.deliver(host, mac, packet);
        } else if (entry.waiting.size() < MAX_WAITING_PACKETS) {
            entry.waiting.add(packet);
        } else {
            counters.increment(RouterCounter.PACKETS_UNRESOLVED);
        }
    }

    /** Forgets what is known on a port that went down, came up or changed its MAC. */
    void reset(long port) {
        for (Entry entry : List.copyOf(entries.values())) {
            if (entry.target.interfaceId() == port) {
                entry.unanswered = 0;
                entry.timer.setAfter(0);
                lose(entry);
            }
        }
    }

    /** Forgets the hosts that no longer belong where they were found. */
    void retainHosts(Predicate<NextHop> connected) {
        for (Entry entry : List.copyOf(entries.values())) {
            if (entry.host && !connected.test(entry.target)) {
                dropHost(entry);
            }
        }
    }

    void stop() {
        entries.values().forEach(entry -> entry.timer.cancel());
        entries.clear();
    }

    private void ask(Entry entry) {
        entry.timer.setAfter(RETRANS_TIME);
        if (entry.unanswered >= MAX_QUESTIONS) {
            entry.unanswered = 0;
            lose(entry);
        } else {
            entry.unanswered++;
            listener.ask(entry.target);
        }
    }

    private void lose(Entry entry) {
        boolean wasResolved = entry.mac != null;
        entry.mac = null;
        if (entry.host) {
            dropHost(entry);
        }
        if (entry.nextHop && wasResolved) {
            listener.nextHopLost(entry.target);
        }
    }

    private void dropHost(Entry entry) {
        entry.host = false;
        entry.waiting.forEach(packet -> counters.increment(RouterCounter.PACKETS_UNRESOLVED));
        entry.waiting.clear();
        listener.hostLost(entry.target);
        removeIfUnused(entry);
    }

    private void removeIfUnused(Entry entry) {
        if (!entry.nextHop && !entry.host) {
            entry.timer.cancel();
            entries.remove(entry.target);
        }
    }
}
