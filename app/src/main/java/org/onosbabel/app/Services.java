package org.onosbabel.app;

import java.util.ArrayList;
import java.util.List;
import org.onlab.metrics.MetricsService;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.service.StorageService;

/** The ONOS services that every switch's router uses. */
final class Services {
    final ApplicationId appId;
    final PacketService packets;
    final FlowRuleService flowRules;
    final StorageService storage;
    final MetricsService metrics;

    Services(
            ApplicationId appId,
            PacketService packets,
            FlowRuleService flowRules,
            StorageService storage,
            MetricsService metrics) {
        this.appId = appId;
        this.packets = packets;
        this.flowRules = flowRules;
        this.storage = storage;
        this.metrics = metrics;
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
