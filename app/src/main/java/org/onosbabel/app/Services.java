package org.onosbabel.app;

import com.google.common.collect.Streams;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import org.onlab.metrics.MetricsService;
import org.onlab.util.Tools;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.service.AsyncAtomicCounter;
import org.onosproject.store.service.StorageService;

/** The ONOS services that every switch's router uses. */
final class Services {
    final ApplicationId appId;
    final PacketService packets;
    final FlowRuleService flowRules;
    final GroupService groups;
    final MetricsService metrics;
    final ExpiredPackets expired;

    /** One thread, so that changes to groups keep their order. */
    final ExecutorService groupThread =
            Executors.newSingleThreadExecutor(Tools.groupedThreads("onos/babel", "groups"));

    private final StorageService storage;
    private final Map<String, AsyncAtomicCounter> counters = new ConcurrentHashMap<>();

    Services(
            ApplicationId appId,
            PacketService packets,
            FlowRuleService flowRules,
            GroupService groups,
            StorageService storage,
            MetricsService metrics,
            ExpiredPackets expired) {
        this.expired = expired;
        this.appId = appId;
        this.packets = packets;
        this.flowRules = flowRules;
        this.groups = groups;
        this.storage = storage;
        this.metrics = metrics;
    }

    /** A stored counter. Each is opened once, since ONOS has no way to close one. */
    AsyncAtomicCounter counter(String name) {
        return counters.computeIfAbsent(name, storage::getAsyncAtomicCounter);
    }

    /** This application's rules on one switch, in whatever state. */
    List<FlowEntry> storedRules(DeviceId deviceId) {
        return Streams.stream(flowRules.getFlowEntries(deviceId))
                .filter(entry -> entry.appId() == appId.id())
                .collect(Collectors.toList());
    }

    /**
     * Removes this application's groups on one switch, but for these. Newer ones may lead to older.
     */
    void removeGroups(DeviceId deviceId, Set<Integer> kept) {
        Streams.stream(groups.getGroups(deviceId, appId))
                .filter(
                        group ->
                                appId.equals(group.appId())
                                        && !kept.contains(group.id().id())
                                        && group.state() != Group.GroupState.PENDING_DELETE)
                .sorted(Comparator.comparing((Group group) -> group.id().id()).reversed())
                .forEach(group -> groups.removeGroup(deviceId, group.appCookie(), appId));
    }
}
