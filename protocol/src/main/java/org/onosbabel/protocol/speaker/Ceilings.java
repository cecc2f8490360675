package org.onosbabel.protocol.speaker;

import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.Seqno;
import org.onosbabel.protocol.Timers;

/**
 * Stands in for the source table across a takeover. No seqno is advertised above the ceiling that
 * is stored for its origin, so a route above that ceiling is feasible whatever the distances were.
 */
final class Ceilings {
    /** So that most new seqnos wait for no store. Each costs a successor one more request. */
    private static final int HEADROOM = 2;

    private static final long SWEEP_INTERVAL = 60_000;
    private static final int NONE = -1;

    private static final class Ceiling {
        int wanted;

        /** What the store has at least, whatever becomes of the write under way. */
        int stored = NONE;

        /** The predecessor's, for as long as its distances would have lasted. */
        int inherited = NONE;

        /** The port that first led to the origin, unless the predecessor knew it. */
        Quotas.@Nullable Share share;

        Ceiling(int wanted) {
            this.wanted = wanted;
        }

        boolean covers(int seqno) {
            return stored != NONE && !Seqno.isNewer(seqno, stored);
        }
    }

    private final Node node;
    private final Map<RouterId, Ceiling> ceilings = new LinkedHashMap<>();
    private final Timers.Timer sweep;
    private final Timers.Timer inheritance;

    /** Installed, but not to be advertised until the next checkpoint is stored. */
    private Set<Destination> waiting = new LinkedHashSet<>();

    private long lifetime;

    Ceilings(Node node) {
        this.node = node;
        sweep = node.timers.create(this::sweep);
        inheritance = node.timers.create(this::endInheritance);
    }

    void inherit(Checkpoint checkpoint) {
        checkpoint.ceilings.forEach(
                (origin, seqno) -> {
                    Ceiling ceiling = new Ceiling(seqno);
                    ceiling.stored = seqno;
                    ceiling.inherited = seqno;
                    ceilings.put(origin, ceiling);
                });
        lifetime = checkpoint.sourceLifetime;
        inheritance.setAfter(lifetime);
        sweep.setWithin(SWEEP_INTERVAL);
    }

    /** An interface's updates will make distances that last this long. */
    void allowLifetime(long time) {
        if (time > lifetime) {
            lifetime = time;
            node.checkpoints.storeNow();
        }
    }

    long lifetime() {
        return lifetime;
    }

    boolean hasRoomFor(Route route) {
        return limitAgainst(route) == null;
    }

    /** The same for selection, whose refusals are counted and logged. */
    boolean admits(Route route) {
        Limit limit = limitAgainst(route);
        if (limit != null) {
            node.quotas.refuse(limit, route.neighbour.link, route.neighbour.address);
        }
        return limit == null;
    }

    private @Nullable Limit limitAgainst(Route route) {
        Limit reached = null;
        if (node.quotas.isReached(Limit.ORIGINS_PER_PORT, route.neighbour.link.share.origins)) {
            reached = Limit.ORIGINS_PER_PORT;
        } else if (node.quotas.isReached(Limit.ORIGINS_PER_SWITCH, ceilings.size())) {
            reached = Limit.ORIGINS_PER_SWITCH;
        }
        return reached == null || ceilings.containsKey(route.routerId) ? null : reached;
    }

    /** Whether a forgotten distance could make this route unfeasible. */
    boolean blocks(Route route) {
        Ceiling ceiling = inheritance.isSet() ? ceilings.get(route.routerId) : null;
        return ceiling != null
                && ceiling.inherited != NONE
                && !Seqno.isNewer(route.seqno, ceiling.inherited)
                && !node.takeover.wasInSwitch(route);
    }

    /** Whether the selected route may be advertised. If not, its ceiling is being raised. */
    boolean cover(Destination destination) {
        Route selected = destination.selected;
        if (selected == null || !node.checkpoints.areKept()) {
            return true;
        }
        int seqno = destination.chosenSeqno;
        int wanted = Seqno.plus(seqno, HEADROOM);
        Ceiling ceiling = ceilings.get(selected.routerId);
        boolean raised = ceiling == null || Seqno.isNewer(wanted, ceiling.wanted);
        if (ceiling == null) {
            ceiling = new Ceiling(wanted);
            ceiling.share = selected.neighbour.link.share;
            ceiling.share.origins++;
            ceilings.put(selected.routerId, ceiling);
            sweep.setWithin(SWEEP_INTERVAL);
        }
        if (raised) {
            ceiling.wanted = wanted;
            if (ceiling.covers(Seqno.plus(seqno, 1))) {
                node.checkpoints.storeSoon();
            } else {
                node.checkpoints.storeNow();
            }
        }
        return ceiling.covers(seqno);
    }

    void await(Destination destination) {
        waiting.add(destination);
    }

    Map<RouterId, Integer> wanted() {
        return Maps.transformValues(ceilings, ceiling -> ceiling.wanted);
    }

    void stored(Map<RouterId, Integer> seqnos) {
        ceilings.forEach(
                (origin, ceiling) -> {
                    Integer seqno = seqnos.get(origin);
                    ceiling.stored = seqno == null ? NONE : older(seqno, ceiling.wanted);
                });
        Set<Destination> due = waiting;
        waiting = new LinkedHashSet<>();
        due.forEach(node.selection::resume);
    }

    void stop() {
        sweep.cancel();
        inheritance.cancel();
    }

    /** An origin may leave, or start again from a lower seqno. */
    private void sweep() {
        Map<RouterId, Integer> newest = new HashMap<>();
        for (Destination destination : node.routes.destinations()) {
            if (destination.selected != null) {
                newest.merge(
                        destination.selected.routerId, destination.selected.seqno, Ceilings::newer);
            }
            for (Source source = destination.sources; source != null; source = source.next) {
                newest.merge(source.routerId, source.seqno, Ceilings::newer);
            }
        }
        ceilings.entrySet()
                .removeIf(
                        each -> {
                            Ceiling ceiling = each.getValue();
                            boolean gone =
                                    ceiling.inherited == NONE && !newest.containsKey(each.getKey());
                            if (gone && ceiling.share != null) {
                                ceiling.share.origins--;
                            }
                            return gone;
                        });
        newest.forEach(
                (origin, seqno) -> {
                    Ceiling ceiling = ceilings.get(origin);
                    if (ceiling != null && ceiling.inherited == NONE) {
                        ceiling.wanted = older(ceiling.wanted, Seqno.plus(seqno, HEADROOM));
                        ceiling.stored =
                                ceiling.stored == NONE
                                        ? NONE
                                        : older(ceiling.stored, ceiling.wanted);
                    }
                });
        if (!ceilings.isEmpty()) {
            sweep.setAfter(SWEEP_INTERVAL);
        }
    }

    private void endInheritance() {
        ceilings.values().forEach(ceiling -> ceiling.inherited = NONE);
        node.takeover.forgetRules();
        node.selection.runAll(Cause.TIMER);
    }

    private static int newer(int one, int other) {
        return Seqno.isNewer(one, other) ? one : other;
    }

    private static int older(int one, int other) {
        return Seqno.isNewer(one, other) ? other : one;
    }
}
