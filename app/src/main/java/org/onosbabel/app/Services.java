package org.onosbabel.app;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.onlab.metrics.MetricsService;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.service.AsyncAtomicCounter;
import org.onosproject.store.service.StorageService;

/** The ONOS services that every switch's router uses. */
final class Services {
    final ApplicationId appId;
    final PacketService packets;
    final FlowRuleService flowRules;
    final MetricsService metrics;
    final ExpiredPackets expired;

    private final StorageService storage;
    private final Map<String, AsyncAtomicCounter> counters = new ConcurrentHashMap<>();

    Services(
            ApplicationId appId,
            PacketService packets,
            FlowRuleService flowRules,
            StorageService storage,
            MetricsService metrics,
            ExpiredPackets expired) {
        this.expired = expired;
        this.appId = appId;
        this.packets = packets;
        this.flowRules = flowRules;
        this.storage = storage;
        this.metrics = metrics;
    }

    /** A stored counter. Each is opened once, since ONOS has no way to close one. */
    AsyncAtomicCounter counter(String name) {
        return counters.computeIfAbsent(name, storage::getAsyncAtomicCounter);
    }

    /** This application's rules on one switch, in whatever state. */
    List<FlowRule> storedRules(DeviceId deviceId) {
        List<FlowRule> rules = new ArrayList<>();
        for (FlowEntry entry : flowRules.getFlowEntries(deviceId)) {
            if (entry.appId() == appId.id()) {
                rules.add(new DefaultFlowRule(entry));
            }
        }
        return rules;
    }
}
