package org.onosbabel.simulator.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.wire.Update;
import org.onosbabel.simulator.network.Hop;
import org.onosbabel.simulator.network.Moment;
import org.onosbabel.simulator.network.Packet;
import org.onosbabel.simulator.network.Port;
import org.onosbabel.simulator.network.Rule;

/**
 * Looks at one hop of a loop for proof that an assumption of Babel's failed there, for that prefix
 * and between those two neighbours. A fault anywhere else excuses nothing.
 */
final class Evidence {
    /** How long a feasibility distance is kept (RFC 8966 appendix B). */
    private static final long SOURCE_GC_TIME = 180_000;

    /** A speaker may notice an expiry this late. */
    private static final long EXPIRY_GRAIN = 100;

    private final History history;
    private final Rule rule;
    private final Moment now;
    private final Port here;
    private final Port there;

    /** Whether the speaker still wants the rule, or only the switch has yet to let it go. */
    private final boolean selected;

    /** The updates that the rule may rest on, the latest first. */
    private final List<History.Delivery> grounds = new ArrayList<>();

    Evidence(History history, Hop hop, Moment now) {
        this.history = history;
        rule = hop.rule;
        this.now = now;
        here = hop.egress;
        there = requireNonNull(hop.peer);
        selected =
                rule.router.routes().stream()
                        .filter(route -> route.isInUse() && route.key.equals(rule.key))
                        .anyMatch(route -> hop.nextHop.equals(route.nextHop));
        // An update that arrived may have been dropped for want of a challenge, or ignored.
        if (selected) {
            addGround(
                    now,
                    requireNonNull(rule.router.speaker())
                            .inspector()
                            .isHeldFrom(rule.key, hop.nextHop));
        } else {
            addGround(now, update -> true);
            addGround(rule.asked, hop.restsOn);
        }
    }

    private void addGround(Moment before, Predicate<Update> taken) {
        History.Delivery arrival = history.lastArrival(there, here, rule.key, before, taken);
        if (arrival != null) {
            grounds.add(arrival);
        }
    }

    /** Why the next hop may have forgotten the distance that made this rule safe. */
    @Nullable LoopCause ofForgottenDistance() {
        if (predatesRestart()) {
            return LoopCause.RESTART;
        }
        boolean collected =
                !selected
                        && grounds.stream()
                                .anyMatch(old -> old.packet.sent.time + SOURCE_GC_TIME <= now.time);
        return collected ? LoopCause.OUTLASTED_TIMER : null;
    }

    /** Why the next hop may have no rule for the prefix, not even a hold. */
    @Nullable LoopCause ofMissingHold() {
        if (predatesRestart()) {
            return LoopCause.RESTART;
        }
        Packet offer = history.lastOffer(there, here, rule.key);
        Moment released = there.router.table.removed(rule.key);
        if (grounds.isEmpty()
                || offer == null
                || released == null
                || released.isBefore(offer.sent)) {
            return null; // It advertised what its switch did not have.
        }
        if (grounds.stream().anyMatch(update -> history.wasOvertaken(update, here, rule.key))) {
            return LoopCause.OVERTAKEN_UPDATE;
        }
        long lifetime = 35L * requireNonNull(History.update(offer, rule.key, false)).interval;
        if (released.time >= offer.sent.time + lifetime) {
            boolean expired = now.time > grounds.get(0).at.time + lifetime + EXPIRY_GRAIN;
            return selected && expired ? null : LoopCause.OUTLASTED_TIMER;
        }
        Moment retracted = history.firstRetraction(offer, here, rule.key);
        Moment since = retracted != null && retracted.isBefore(released) ? retracted : offer.sent;
        // With nobody to wait for, the removal is asked for before any retraction leaves.
        Moment asked = requireNonNull(there.router.table.removalAsked(rule.key));
        if (asked.isBefore(since)) {
            since = asked;
        }
        return history.stayedAdjacent(there, here, since, released)
                ? null
                : LoopCause.UNREACHABLE_NEIGHBOUR;
    }

    private boolean predatesRestart() {
        return grounds.stream().anyMatch(update -> update.packet.life != there.router.life());
    }
}
