package org.onosbabel.app.router;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.MacAddress;
import org.onosbabel.app.config.Port;
import org.onosbabel.app.config.PortId;
import org.onosbabel.app.config.SwitchLimits;
import org.onosbabel.app.packet.Datagram;
import org.onosbabel.app.packet.Frames;
import org.onosbabel.app.packet.Resolution;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.speaker.NextHop;

/** Finds the MACs of next hops and hosts with ARP and Neighbour Discovery, and keeps them fresh. */
final class Resolver {
    /** Hears what the resolver finds. */
    interface Listener {
        void nextHopResolved(NextHop nextHop, MacAddress mac);

        void nextHopLost(NextHop nextHop);

        void hostResolved(NextHop host, MacAddress mac);

        void hostLost(NextHop host);

        /** The packet's host did not answer. */
        void undeliverable(Datagram packet);
    }

    // RFC 4861 section 10.
    private static final long RETRANS_TIME = 1000;
    private static final int MAX_QUESTIONS = 3;

    /** Hosts that have only asked get a quarter of the room, and crowd out none with traffic. */
    private static final int ASKERS_DIVISOR = 4;

    private static final int MAX_WAITING_PACKETS = 8;

    /** An address that is a next hop, a host with traffic, or both. */
    private final class Entry {
        final NextHop target;
        final Timers.Timer timer = timers.create(() -> ask(this));
        final List<Datagram> waiting = new ArrayList<>(0);
        @Nullable MacAddress mac;
        boolean nextHop;

        /** No Hello vouches for it, so it is asked as often as one would come. */
        boolean closelyWatched;

        /** Whether the listener has the next hop's present MAC. */
        boolean reported;

        boolean host;
        int unanswered;

        Entry(NextHop target) {
            this.target = target;
            perPort.add(PortId.number(target.interfaceId()));
        }
    }

    private final Timers timers;
    private final Links links;
    private final Listener listener;
    private final RouterLog log;
    private final Map<NextHop, Entry> entries = new HashMap<>();
    private final Multiset<Long> perPort = HashMultiset.create();

    /** Hosts are taken on only while their port has fewer entries than this. */
    private int maxEntries = SwitchLimits.DEFAULTS.hostsPerPort;

    Resolver(Timers timers, Links links, Listener listener, RouterLog log) {
        this.timers = timers;
        this.links = links;
        this.listener = listener;
        this.log = log;
    }

    void setMaxEntries(int max) {
        maxEntries = max;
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
            timers.create(() -> learn(nextHop, heard, true)).setAfter(0);
        }
    }

    void setCloselyWatched(NextHop nextHop, boolean closely) {
        requireNonNull(entries.get(nextHop)).closelyWatched = closely;
    }

    void unwatch(NextHop nextHop) {
        Entry entry = requireNonNull(entries.get(nextHop));
        entry.nextHop = false;
        removeIfUnused(entry);
    }

    @Nullable MacAddress macOf(NextHop target) {
        Entry entry = entries.get(target);
        return entry == null ? null : entry.mac;
    }

    /** Takes ARP or NDP from the link, and answers a question about the port's addresses. */
    void receive(Port port, Resolution message) {
        NextHop sender = new NextHop(port.id, message.sender);
        boolean forUs = message.asked != null && port.owns(message.asked);
        if (forUs) {
            links.emit(port, new Frames(port.mac).answer(message));
        }
        Entry known = entries.get(sender);
        if (known == null
                || known.mac == null
                || message.overrides
                || message.senderMac.equals(known.mac)) {
            // A gateway that asks has not shown that it hears us.
            learn(
                    sender,
                    message.senderMac,
                    message.asked == null || known == null || !known.closelyWatched);
        }
        if (forUs && isHost(sender)) {
            // It is about to send, and the answers need not wait, or compete with a scan.
            if (known == null && perPort.count(port.number) < maxEntries / ASKERS_DIVISOR) {
                entries.put(sender, new Entry(sender));
                learn(sender, message.senderMac, true);
            }
            Entry entry = entries.get(sender);
            if (entry != null) {
                becomeHost(entry);
            }
        }
    }

    /** Takes evidence of an address's MAC. Addresses that nobody needs are not kept. */
    void learn(NextHop target, MacAddress mac, boolean alive) {
        Entry entry = entries.get(target);
        if (entry == null || (!alive && entry.mac == null)) {
            return;
        }
        boolean changed = !mac.equals(entry.mac);
        entry.mac = mac;
        if (alive) {
            entry.unanswered = 0;
            entry.timer.setAfter(reachableTime(entry));
        }
        if (entry.nextHop && (changed || !entry.reported)) {
            entry.reported = true;
            listener.nextHopResolved(target, mac);
        }
        if (entry.host && changed) {
            listener.hostResolved(target, mac);
            entry.waiting.forEach(packet -> emit(target, mac, packet));
            entry.waiting.clear();
        }
    }

    /** Takes a host that an earlier master had resolved. It is asked again in due course. */
    void adoptHost(NextHop host, MacAddress mac) {
        if (isHost(host)) {
            Entry entry = entries.computeIfAbsent(host, Entry::new);
            if (entry.mac == null) {
                learn(host, mac, true);
            }
            becomeHost(entry);
        }
    }

    /** Takes a packet that the switch had no MAC for. */
    void deliver(NextHop host, Datagram packet) {
        Entry entry = entries.get(host);
        if (entry == null) {
            long number = PortId.number(host.interfaceId());
            if (perPort.count(number) >= maxEntries) {
                log.counters().increment(RouterCounter.HOSTS_OVER_LIMIT);
                log.overLimit(
                        number,
                        RouterCounter.HOSTS_OVER_LIMIT,
                        () -> SwitchLimits.HOSTS + " of " + maxEntries + ", for " + host.address());
                log.counters().increment(RouterCounter.PACKETS_UNRESOLVED);
                return;
            }
            entry = new Entry(host);
            entries.put(host, entry);
            ask(entry);
        }
        becomeHost(entry);
        if (entry.mac != null) {
            emit(host, entry.mac, packet);
        } else if (entry.waiting.size() < MAX_WAITING_PACKETS) {
            entry.waiting.add(packet);
        } else {
            log.counters().increment(RouterCounter.PACKETS_UNRESOLVED);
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
    void dropStrayHosts() {
        for (Entry entry : List.copyOf(entries.values())) {
            if (entry.host && !isHost(entry.target)) {
                dropHost(entry);
            }
        }
    }

    void stop() {
        entries.values().forEach(entry -> entry.timer.cancel());
        entries.clear();
    }

    private boolean isHost(NextHop target) {
        Port port = links.ports().ofHost(target.address());
        return port != null && port.id == target.interfaceId();
    }

    private void becomeHost(Entry entry) {
        boolean isNew = !entry.host;
        entry.host = true;
        if (isNew && entry.mac != null) {
            listener.hostResolved(entry.target, entry.mac);
        }
    }

    private void emit(NextHop host, MacAddress mac, Datagram packet) {
        links.onPort(host.interfaceId(), port -> links.emit(port, mac, packet));
    }

    private long reachableTime(Entry entry) {
        Port port = links.ports().get(entry.target.interfaceId());
        if (port == null) {
            return RETRANS_TIME;
        }
        long helloInterval = 10L * port.config.options.helloInterval;
        return entry.closelyWatched
                ? Math.min(helloInterval, port.config.reachableTime)
                : port.config.reachableTime;
    }

    private void ask(Entry entry) {
        entry.timer.setAfter(
                entry.mac == null ? RETRANS_TIME : Math.min(RETRANS_TIME, reachableTime(entry)));
        if (!links.isConnected()) {
            return; // It could not answer a question that never leaves.
        }
        if (entry.unanswered >= MAX_QUESTIONS) {
            entry.unanswered = 0;
            lose(entry);
            return;
        }
        // Only the first goes to the MAC that we know, so that the others find a new one.
        MacAddress known = entry.unanswered++ == 0 ? entry.mac : null;
        Address target = entry.target.address();
        links.onPort(
                entry.target.interfaceId(),
                port -> {
                    Frames frames = new Frames(port.mac);
                    Address source = port.sourceFor(target);
                    links.emit(
                            port,
                            known == null
                                    ? frames.question(source, target)
                                    : frames.probe(source, target, known));
                });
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
        List<Datagram> waiting = List.copyOf(entry.waiting);
        entry.host = false;
        entry.waiting.clear();
        listener.hostLost(entry.target);
        removeIfUnused(entry);
        waiting.forEach(listener::undeliverable);
    }

    private void removeIfUnused(Entry entry) {
        if (!entry.nextHop && !entry.host) {
            entry.timer.cancel();
            if (entries.remove(entry.target, entry)) {
                perPort.remove(PortId.number(entry.target.interfaceId()));
            }
        }
    }
}
