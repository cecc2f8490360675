package org.onosbabel.app.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.onosbabel.protocol.Timers;
import org.onosproject.net.flow.FlowRule;

/** Rules that are wanted together. It writes only what changes, and retries what is refused. */
final class RuleSet {
    private static final long RETRY_DELAY = 5000;

    private final RuleWriter.Lane lane;
    private final Map<FlowRule, RuleSet> owners;
    private final Timers.Timer retry;
    private final Consumer<Boolean> onSettled;

    /** Keyed by itself, since a rule's equality leaves out its treatment. */
    private Map<FlowRule, FlowRule> rules = Map.of();

    private final Set<FlowRule> unconfirmed = new HashSet<>();

    /**
     * The set enters its rules among the owners. The listener hears true when the switch has every
     * rule, and false when it refuses one.
     */
    RuleSet(
            RuleWriter.Lane lane,
            Map<FlowRule, RuleSet> owners,
            Timers timers,
            Consumer<Boolean> onSettled) {
        this.lane = lane;
        this.owners = owners;
        this.onSettled = onSettled;
        retry = timers.create(() -> List.copyOf(unconfirmed).forEach(this::write));
    }

    void set(List<FlowRule> wanted) {
        Map<FlowRule, FlowRule> old = rules;
        rules = new LinkedHashMap<>();
        wanted.forEach(rule -> rules.put(rule, rule));
        for (FlowRule rule : rules.values()) {
            owners.put(rule, this);
            FlowRule before = old.get(rule);
            if (before == null || !before.exactMatch(rule)) {
                write(rule);
            }
        }
        for (FlowRule rule : old.values()) {
            if (!rules.containsKey(rule)) {
                unconfirmed.remove(rule);
                // Unless a later set has taken it over. ONOS itself repeats a removal until the
                // rule is gone.
                if (owners.remove(rule, this)) {
                    lane.remove(() -> rule, RuleWriter.Outcome.IGNORED);
                }
            }
        }
    }

    /** Writes every rule again. */
    void rewrite() {
        rules.values().forEach(this::write);
    }

    boolean isConfirmed() {
        return !rules.isEmpty() && unconfirmed.isEmpty();
    }

    void clear() {
        set(List.of());
        retry.cancel();
    }

    void write(FlowRule key) {
        FlowRule rule = requireNonNull(rules.get(key));
        if (!equals(owners.get(rule))) {
            return;
        }
        unconfirmed.add(rule);
        lane.add(() -> rule, confirmed -> settled(rule, confirmed));
    }

    private void settled(FlowRule rule, boolean confirmed) {
        FlowRule current = rules.get(rule);
        if (current == null || !current.exactMatch(rule)) {
            return;
        }
        if (!confirmed) {
            unconfirmed.add(rule);
            retry.setWithin(RETRY_DELAY);
            onSettled.accept(false);
        } else if (unconfirmed.remove(rule) && unconfirmed.isEmpty()) {
            onSettled.accept(true);
        }
    }
}
