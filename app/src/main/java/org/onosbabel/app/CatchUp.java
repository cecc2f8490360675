package org.onosbabel.app;

import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleOperationsContext;

/**
 * ONOS names a new master before that instance has the switch's role, and lists its own old copy of
 * the rules until it has fetched the last master's. A successor waits a little for both.
 */
final class CatchUp {
    /** In milliseconds. Neighbours hear no Hello meanwhile. */
    static final long PATIENCE = 2000;

    private static final class Watch {
        final long start;
        volatile boolean fetched;

        Watch(long start) {
            this.start = start;
        }
    }

    private final Services onos;
    private final LongSupplier clock;
    private final Map<DeviceId, Watch> watches = new HashMap<>();

    CatchUp(Services onos, LongSupplier clock) {
        this.onos = onos;
        this.clock = clock;
    }

    /** There is nothing to fetch from a master that died or was cut off. */
    boolean isDone(DeviceId device, boolean wasReleased) {
        Watch watch = watches.computeIfAbsent(device, key -> watch(device, wasReleased));
        return (watch.fetched && onos.connections.get().hasRole(device))
                || clock.getAsLong() >= watch.start + PATIENCE;
    }

    void forget(DeviceId device) {
        watches.remove(device);
    }

    /** ONOS holds back writes until it has fetched. This one removes a rule that we never add. */
    private Watch watch(DeviceId device, boolean wasReleased) {
        Watch watch = new Watch(clock.getAsLong());
        watch.fetched = !wasReleased;
        if (wasReleased) {
            FlowRule none =
                    DefaultFlowRule.builder()
                            .forDevice(device)
                            .fromApp(onos.appId)
                            .withPriority(FlowRule.MIN_PRIORITY)
                            .makePermanent()
                            .build();
            onos.flowRules.apply(
                    FlowRuleOperations.builder()
                            .remove(none)
                            .build(
                                    new FlowRuleOperationsContext() {
                                        @Override
                                        public void onSuccess(FlowRuleOperations all) {
                                            watch.fetched = true;
                                        }
                                    }));
        }
        return watch;
    }
}
