package org.onosbabel.protocol.speaker;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Seqno;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Hello;
import org.onosbabel.protocol.wire.Ihu;
import org.onosbabel.protocol.wire.RouteRequest;
import org.onosbabel.protocol.wire.Tlv;
import org.onosbabel.protocol.wire.WildcardRetraction;

/** An entry of the interface table (RFC 8966 section 3.2.3), with its neighbours. */
final class Interface {
    /** The gap between Hellos that are sent ahead of time. */
    private static final long EARLY_HELLO_GAP = 50;

    /** The shortest time between two full dumps (RFC 8966 section 3.8.1.1). */
    private static final long MIN_DUMP_GAP = 1000;

    private static final long MAX_JITTER = 100;

    private static final int MAX_NEIGHBOURS = 256;

    /** The interval of our last Hello, so that neighbours forget us within two seconds. */
    private static final int PARTING_INTERVAL = 10;

    final long id;
    final Address linkLocal;
    final Map<Address, Neighbour> neighbours = new LinkedHashMap<>();
    final Outbox outbox;
    final Retractions retractions;

    @Nullable Address ipv4;
    InterfaceOptions options;

    private final Node node;
    private final Timers.Timer helloTimer;
    private final Timers.Timer updateTimer;
    private int helloSeqno;
    private int earlyHellos;
    private long nextEarlyHello;
    private long nextDump;

    Interface(
            Node node,
            long id,
            Address linkLocal,
            @Nullable Address ipv4,
            InterfaceOptions options) {
        this.node = node;
        this.id = id;
        this.linkLocal = linkLocal;
        this.ipv4 = ipv4;
        this.options = options;
        helloSeqno = node.random.nextInt(0x10000);
        helloTimer = node.timers.create(this::sendHello);
        updateTimer = node.timers.create(this::dump);
        outbox = new Outbox(node, this);
        retractions = new Retractions(node, this);
    }

    void start() {
        sendHello();
        // Neighbours may still hold routes from our last life, which we could not back now.
        outbox.multicast(wildcardRetraction());
        outbox.multicast(RouteRequest.WILDCARD);
        updateTimer.setAfter(jitter());
    }

    void reconfigure(@Nullable Address newIpv4, InterfaceOptions newOptions) {
        if (Objects.equals(ipv4, newIpv4) && options.equals(newOptions)) {
            return;
        }
        if (ipv4 != null && !ipv4.equals(newIpv4)) {
            // Some routers key a route by its next hop, so the old one is retracted by name.
            node.advertiser.retractAll(this, Family.IPV4);
        }
        ipv4 = newIpv4;
        options = newOptions;
        // A longer interval must be announced before it is used (RFC 8966 section 3.4.1).
        sendHello();
        for (Neighbour neighbour : neighbours.values()) {
            neighbour.updateCost();
            neighbour.sendIhu();
        }
        requestDump();
    }

    /** Tells the neighbours at once that we are gone, and cancels every timer. */
    void stop() {
        outbox.close(
                wildcardRetraction(),
                new Ihu(null, Metric.INFINITY, options.ihuInterval()),
                hello(PARTING_INTERVAL));
        helloTimer.cancel();
        updateTimer.cancel();
        retractions.stop();

        neighbours.values().forEach(Neighbour::stop);
    }

    void forgetNeighbours() {
        // All become unusable first, or routes would move from one of them to the next.
        neighbours.values().forEach(Neighbour::markDown);
        neighbours.values().forEach(Neighbour::forget);
        neighbours.clear();
    }

    /**
     * Finds or adds an entry. A full table gives up its oldest that is not heard, if it has one.
     */
    @Nullable Neighbour neighbour(Address address) {
        if (neighbours.size() == MAX_NEIGHBOURS && !neighbours.containsKey(address)) {
            Optional<Neighbour> unheard =
                    neighbours.values().stream().filter(each -> !each.isHeard()).findFirst();
            if (unheard.isEmpty()) {
                return null;
            }
            remove(unheard.get());
        }
        return neighbours.computeIfAbsent(address, key -> new Neighbour(node, this, key));
    }

    void remove(Neighbour neighbour) {
        neighbour.forget();
        neighbours.remove(neighbour.address);
        outbox.forget(neighbour);
    }

    /** The next Multicast Hello. */
    Hello hello(int interval) {
        helloSeqno = Seqno.plus(helloSeqno, 1);
        return new Hello(false, helloSeqno, interval);
    }

    /** Two Hellos ahead of time let a newcomer count the link as up without waiting for them. */
    void greet() {
        earlyHellos = 2;
        helloTimer.setWithin(Math.max(0, nextEarlyHello - node.now()));
    }

    void requestDump() {
        updateTimer.setWithin(Math.max(jitter(), nextDump - node.now()));
    }

    /** How long a TLV that is not urgent waits for company. */
    long jitter() {
        return node.jitter(Math.min(MAX_JITTER, Intervals.millis(options.helloInterval) / 4));
    }

    boolean carries(RouteKey key) {
        return key.family() == Family.IPV6 || ipv4 != null;
    }

    private void sendHello() {
        outbox.hello();
        neighbours.values().forEach(Neighbour::helloSent);

        nextEarlyHello = node.now() + EARLY_HELLO_GAP;
        earlyHellos = Math.max(0, earlyHellos - 1);
        long period = node.jittered(options.helloInterval);
        helloTimer.setAfter(earlyHellos > 0 ? Math.min(EARLY_HELLO_GAP, period) : period);
    }

    private void dump() {
        if (outbox.isDumping()) {
            updateTimer.setAfter(MAX_JITTER);
            return;
        }
        outbox.dump(node.routes.destinations());
        nextDump = node.now() + MIN_DUMP_GAP;
        updateTimer.setAfter(node.jittered(options.updateInterval));
    }

    private Tlv wildcardRetraction() {
        return new WildcardRetraction(node.seqno, options.updateInterval);
    }
}
