package org.onosbabel.app.pipeline;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;

/** One switch's flow tables, as ONOS offers them. */
public interface FlowTables {
    /**
     * Sends one batch, which the switch applies in any order. The callback runs on the router's
     * thread, with the rules that were refused. It may never run if the switch goes away.
     */
    void apply(List<FlowRuleOperation> batch, Consumer<Collection<FlowRule>> done);

    /** The application's rules that ONOS has stored for the switch. */
    List<FlowEntry> storedRules();

    /** Whether the switch is connected, and this instance is its master. */
    boolean isReachable();

    /**
     * The same object for as long as the switch's connection lasts, or null if that is not known.
     */
    @Nullable Object connection();

    Groups groups();
}
