package org.onosbabel.app.pipeline;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Timers;
import org.onosproject.net.flow.FlowRule;

/** Makes rule sets, and knows which one each rule belongs to. */
final class RuleSets {
    private final RuleWriter writer;
    private final Timers timers;
    private final Map<FlowRule, RuleSet> owners = new HashMap<>();

    RuleSets(RuleWriter writer, Timers timers) {
        this.writer = writer;
        this.timers = timers;
    }

    /** Its changes overtake those of routes. */
    RuleSet urgent(Consumer<Boolean> onSettled) {
        return new RuleSet(writer.urgent, owners, timers, onSettled);
    }

    /** Its changes wait for those of routes that came before. */
    RuleSet ordinary(Consumer<Boolean> onSettled) {
        return new RuleSet(writer.ordinary, owners, timers, onSettled);
    }

    @Nullable RuleSet ownerOf(FlowRule rule) {
        return owners.get(rule);
    }
}
