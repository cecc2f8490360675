package org.onosbabel.protocol.speaker;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.RouteRequest;

/**
 * Keeps each of a predecessor's rules in the switch until its route has been relearnt, or is known
 * to be gone. Meanwhile nothing is said of that route, and neighbours keep what they last heard.
 */
final class Takeover {
    private static final long TICK = 500;

    // In ticks without progress. A rule with no neighbour to ask waits only for ARP or NDP.
    private static final int OWN_PATIENCE = 7;

    /** babeld can take 6 s over a route request. */
    private static final int MEMBER_PATIENCE = 16;

    private static final int LAST_TICK = 64;

    private final Node node;
    private final Timers.Timer tick;

    /** What the switch had for each key. */
    private Map<RouteKey, Forwarding> rules = new HashMap<>();

    /** The rules that are kept, and their next hops that have yet to speak. */
    private Map<Destination, List<NextHop>> kept = new LinkedHashMap<>();

    /** The neighbours that each next hop was learnt from. */
    private final SetMultimap<NextHop, Address> speakers = LinkedHashMultimap.create();

    private final Set<Long> resumed = new HashSet<>();
    private Checkpoint inherited = Checkpoint.EMPTY;
    private Runnable whenRelearnt = () -> {};
    private int quietTicks;
    private boolean impatient;
    private boolean starting;

    Takeover(Node node) {
        this.node = node;
        tick = node.timers.create(this::tick);
    }

    void inherit(Checkpoint checkpoint) {
        inherited = checkpoint;
        for (Checkpoint.Adjacency adjacency : checkpoint.adjacencies) {
            NextHop neighbour = adjacency.neighbour;
            adjacency.nextHops.forEach(
                    address ->
                            speakers.put(
                                    new NextHop(neighbour.interfaceId(), address),
                                    neighbour.address()));
        }
    }

    /** Empty once everything has been relearnt. */
    Checkpoint inherited() {
        return inherited;
    }

    /** Whether the interface goes on where the predecessor's left off, which it can do once. */
    boolean resumes(Interface link) {
        return inherited.helloSeqnos.containsKey(link.id) && resumed.add(link.id);
    }

    void adopt(RouteKey key, Forwarding forwarding) {
        rules.put(key, forwarding);
        starting = true;
        Destination destination = node.routes.findOrCreate(key);
        if (destination.origin != null
                || destination.installation == Destination.Installation.PENDING) {
            owe(destination, node.routerId, null);
            return;
        }
        // As after a refusal whose wait is over: the switch is asked again, whatever is selected.
        destination.installation = Destination.Installation.REFUSED;
        destination.forwarding = node.nextHops.retain(forwarding);
        destination.replaced = forwarding.leaves() ? node.nextHops.retain(forwarding) : null;
        kept.put(
                destination,
                forwarding.nextHops().stream()
                        .filter(speakers::containsKey)
                        .collect(Collectors.toList()));
    }

    void relearn(Runnable done) {
        starting = false;
        whenRelearnt = done;
        tick.setAfter(TICK);
    }

    /** Whether there may be neighbours that hold our routes, on interfaces that are yet to come. */
    boolean isStarting() {
        return starting;
    }

    boolean isKept(Destination destination) {
        return !kept.isEmpty() && kept.containsKey(destination);
    }

    /**
     * Such a next hop was feasible under the forgotten distance. Its own distance can only have
     * improved since, so it still leads nearer to the origin, unless it has restarted.
     */
    boolean wasInSwitch(Route route) {
        Forwarding rule = rules.get(route.destination.key);
        return rule != null
                && route.neighbour.inherited
                && rule.nextHops().contains(route.nextHop.nextHop());
    }

    void forgetRules() {
        rules = new HashMap<>();
    }

    /** Says whether the rule is to stay as it is for now. If it is let go, selection takes over. */
    boolean keeps(Destination destination) {
        List<NextHop> awaited = kept.isEmpty() ? null : kept.get(destination);
        if (awaited == null) {
            return false;
        }
        Route first = null;
        boolean blocked = false;
        for (Route route = destination.routes; route != null; route = route.next) {
            NextHop nextHop = route.nextHop.nextHop();
            boolean answered = route.isFiltered() || (route.isUsable() && route.isFeasible());
            blocked |= !answered && route.isUsable() && awaited.contains(nextHop);
            if (answered && awaited.remove(nextHop)) {
                quietTicks = 0;
            }
            if (destination.forwarding.active().contains(nextHop) && route.isUsable()) {
                first = route;
            }
        }
        // Among equals, the route that the switch has stays.
        destination.selected = first;
        destination.chosen = destination.forwarding;
        node.selection.select(destination);
        if (!isOver(destination, awaited)) {
            if (awaited.isEmpty() || impatient || blocked) {
                node.requests.askAlongUnfeasibleRoutes(destination);
            }
            return true;
        }
        kept.remove(destination);
        Forwarding rule = destination.forwarding;
        owe(
                destination,
                destination.routerId(node),
                rule.nextHops().isEmpty() ? null : node.interfaces.get(rule.interfaceId()));
        return false;
    }

    void retracted(Destination destination, Neighbour neighbour) {
        List<NextHop> awaited = kept.isEmpty() ? null : kept.get(destination);
        if (awaited != null
                && awaited.removeIf(
                        nextHop ->
                                nextHop.interfaceId() == neighbour.link.id
                                        && speakers.containsEntry(nextHop, neighbour.address))) {
            quietTicks = 0;
            node.selection.run(destination, Cause.RETRACTION);
        }
        // An adopted rule can lead to a neighbour from which we have no route.
        node.acknowledgments.routeRemoved(neighbour, destination);
    }

    void retractedAll(Neighbour neighbour) {
        neighbour.inherited = false;
        List.copyOf(kept.keySet()).forEach(destination -> retracted(destination, neighbour));
    }

    void interfaceRemoved() {
        if (tick.isSet()) {
            review();
        }
    }

    void stop() {
        tick.cancel();
    }

    /** Neighbours may have it from the predecessor, so it must be advertised or else retracted. */
    private static void owe(Destination destination, RouterId origin, @Nullable Interface via) {
        destination.announced = new Announcement(origin, 0, 0, via);
        destination.updateOwed = true;
    }

    private boolean isOver(Destination destination, List<NextHop> awaited) {
        if (destination.hasRoute()) {
            return destination.origin != null || awaited.isEmpty() || impatient;
        }
        if (!awaited.isEmpty()) {
            return quietTicks >= LAST_TICK;
        }
        // Every neighbour that it led to has answered or is gone, unless it led to none.
        return quietTicks >= OWN_PATIENCE
                || destination.forwarding.nextHops().stream().anyMatch(speakers::containsKey);
    }

    private void tick() {
        int quiet = ++quietTicks;
        impatient |= quiet >= MEMBER_PATIENCE;
        review();
        if (kept.isEmpty()) {
            kept = new LinkedHashMap<>();
            inherited = Checkpoint.EMPTY;
            speakers.clear();
            whenRelearnt.run();
            return;
        }
        // After one whole tick without progress, and again when the answers are overdue.
        if (quiet == 2 || (quiet >= MEMBER_PATIENCE && quiet % MEMBER_PATIENCE == 0)) {
            kept.forEach(this::ask);
        }
        tick.setAfter(TICK);
    }

    private void review() {
        Set<NextHop> lost =
                speakers.keySet().stream().filter(this::isLost).collect(Collectors.toSet());
        for (Destination destination : List.copyOf(kept.keySet())) {
            requireNonNull(kept.get(destination)).removeAll(lost);
            node.selection.run(destination, Cause.TAKEOVER);
        }
    }

    private boolean isLost(NextHop nextHop) {
        Interface link = node.interfaces.get(nextHop.interfaceId());
        return link == null
                || speakers.get(nextHop).stream()
                        .map(link.neighbours::get)
                        .noneMatch(
                                each ->
                                        each != null
                                                && each.isHeard()
                                                && (!impatient || each.cost() != Metric.INFINITY));
    }

    /** babeld ignores most wildcard requests, and no dump shows what was retracted meanwhile. */
    private void ask(Destination destination, List<NextHop> awaited) {
        awaited.stream()
                .map(NextHop::interfaceId)
                .distinct()
                .forEach(
                        id ->
                                requireNonNull(node.interfaces.get(id))
                                        .outbox
                                        .multicast(new RouteRequest(destination.key)));
    }
}
