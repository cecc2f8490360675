package org.onosbabel.simulator.network;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.speaker.Forwarding;

/** A switch's route table, which takes its time over each change and may refuse it. */
public final class SwitchTable {
    private static final class Slot {
        @Nullable Rule rule;
        @Nullable Moment removed;
        @Nullable Moment removalAsked;

        /** Changes to one rule keep their order; those to different rules need not. */
        long busyUntil;
    }

    private final Network network;
    private final Router router;
    private Map<RouteKey, Slot> slots = new LinkedHashMap<>();
    private int generation;
    private Delay delay = new Delay(2, 2);
    private double refusal;

    SwitchTable(Network network, Router router) {
        this.network = network;
        this.router = router;
    }

    public @Nullable Rule rule(RouteKey key) {
        Slot slot = slots.get(key);
        return slot == null ? null : slot.rule;
    }

    /** When the speaker that now runs last had this key's rule removed. */
    public @Nullable Moment removed(RouteKey key) {
        Slot slot = slots.get(key);
        return slot == null ? null : slot.removed;
    }

    /** When it asked for that removal. */
    public @Nullable Moment removalAsked(RouteKey key) {
        Slot slot = slots.get(key);
        return slot == null ? null : slot.removalAsked;
    }

    public void setDelay(Delay value) {
        delay = value;
    }

    /** A refused change leaves the old rule. As in OpenFlow, a removal cannot fail. */
    public void setRefusal(double probability) {
        refusal = probability;
    }

    public boolean mayRefuse() {
        return refusal > 0;
    }

    long drawDelay() {
        return delay.draw(network.random);
    }

    /** The rule takes effect at some time before the answer, which says if it was taken. */
    void write(RouteKey key, Forwarding forwarding, Consumer<Boolean> answer) {
        Slot slot = slots.computeIfAbsent(key, absent -> new Slot());
        Moment asked = network.moment();
        Rule rule =
                forwarding.kind() == Forwarding.Kind.NONE
                        ? null
                        : new Rule(router, key, forwarding, asked);
        long total = drawDelay();
        long back = network.random.nextLong(total / 2 + 1);
        int writtenIn = generation;
        slot.busyUntil = Math.max(slot.busyUntil, network.now() + total - back);
        network.at(
                slot.busyUntil,
                () -> {
                    if (writtenIn == generation) {
                        boolean taken = apply(key, slot, rule, asked);
                        network.after(back, () -> answer.accept(taken));
                    }
                });
    }

    List<Rule> rules() {
        return slots.values().stream()
                .map(slot -> slot.rule)
                .filter(Objects::nonNull)
                .collect(Collectors.toList());
    }

    /** The switch refuses what its last master still sends. */
    void abandonChanges() {
        generation++;
    }

    /** Removes every rule, and forgets the changes under way. */
    void clear() {
        Map<RouteKey, Slot> old = slots;
        slots = new LinkedHashMap<>();
        generation++;
        old.keySet().forEach(key -> network.ruleChanged(router, key));
    }

    private boolean apply(RouteKey key, Slot slot, @Nullable Rule rule, Moment asked) {
        if (rule != null && network.chance(refusal)) {
            return false;
        }
        if (rule == null && slot.rule != null) {
            slot.removed = network.moment();
            slot.removalAsked = asked;
        }
        slot.rule = rule;
        network.ruleChanged(router, key);
        return true;
    }
}
