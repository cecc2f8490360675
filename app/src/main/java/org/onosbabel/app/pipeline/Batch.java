package org.onosbabel.app.pipeline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;

/**
 * Changes that are sent together. Of several to one rule only the last is, and its outcome is
 * theirs too.
 */
final class Batch {
    /** When it is given up. */
    long deadline;

    /** The switch has gone, or has another master. */
    boolean undelivered;

    /**
     * Null for a rule that the switch has as it should be. A rule's equality leaves out its
     * treatment.
     */
    private final Map<FlowRule, @Nullable FlowRuleOperation> changes = new LinkedHashMap<>();

    private final List<FlowId> ids = new ArrayList<>();
    private final List<RuleWriter.Outcome> outcomes = new ArrayList<>();

    int size() {
        return changes.size();
    }

    boolean contains(FlowRule rule) {
        return changes.containsKey(rule);
    }

    /** The operation is null if nothing need be sent. */
    void add(FlowRule rule, @Nullable FlowRuleOperation operation, RuleWriter.Outcome outcome) {
        changes.put(rule, operation);
        ids.add(rule.id());
        outcomes.add(outcome);
    }

    List<FlowRuleOperation> operations() {
        return changes.values().stream().filter(Objects::nonNull).collect(Collectors.toList());
    }

    void settle(Collection<FlowRule> refused) {
        // By id: ONOS rebuilds a refused rule from the switch's error, and not always equal.
        Set<FlowId> refusedIds = refused.stream().map(FlowRule::id).collect(Collectors.toSet());
        for (int i = 0; i < outcomes.size(); i++) {
            outcomes.get(i).settled(!refusedIds.contains(ids.get(i)));
        }
    }
}
