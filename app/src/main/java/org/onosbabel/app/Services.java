package org.onosbabel.app;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Streams;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.onlab.metrics.MetricsService;
import org.onlab.packet.Ethernet;
import org.onlab.util.PredictableExecutor;
import org.onlab.util.Tools;
import org.onosbabel.app.pipeline.Rules;
import org.onosproject.core.ApplicationId;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flow.StoredFlowEntry;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.packet.PacketPriority;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.service.AsyncAtomicCounter;
import org.onosproject.store.service.StorageService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ONOS services that every switch's router uses. */
final class Services {
    static final TrafficSelector ARP =
            DefaultTrafficSelector.builder().matchEthType(Ethernet.TYPE_ARP).build();

    private static final Logger LOG = LoggerFactory.getLogger(Services.class);

    final ApplicationId appId;
    final PacketService packets;
    final FlowRuleService flowRules;
    final GroupService groups;
    final MetricsService metrics;
    final Supplier<Connections> connections;

    /**
     * Each switch keeps to one, so that its changes keep their order. They mostly wait for the
     * store.
     */
    final PredictableExecutor groupThreads =
            new PredictableExecutor(8, Tools.groupedThreads("onos/babel", "groups-%d"));

    private final DeviceService devices;
    private final MastershipService mastership;
    private final StorageService storage;
    private final Map<String, AsyncAtomicCounter> counters = new ConcurrentHashMap<>();

    Services(
            ApplicationId appId,
            DeviceService devices,
            MastershipService mastership,
            PacketService packets,
            FlowRuleService flowRules,
            GroupService groups,
            StorageService storage,
            MetricsService metrics,
            Supplier<Connections> connections) {
        this.devices = devices;
        this.mastership = mastership;
        this.connections = connections;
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

    boolean isReachable(DeviceId deviceId) {
        return devices.isAvailable(deviceId) && mastership.isLocalMaster(deviceId);
    }

    /**
     * At deactivation, for the switches that had no router, or that their router could not reach.
     */
    void removeRemains(ApplicationId core) {
        for (Device device : devices.getDevices()) {
            try {
                if (isReachable(device.id())) {
                    removeRules(device.id());
                    removeGroups(device.id(), Set.of());
                } else if (!devices.isAvailable(device.id())) {
                    abandon(device.id(), core);
                }
            } catch (RuntimeException e) {
                LOG.warn("{}: some rules or groups may remain: {}", device.id(), e.toString());
            }
        }
    }

    /** Admission first, so that no packet meets a partial route table. It does not wait. */
    void removeRules(DeviceId deviceId) {
        Map<Boolean, List<FlowEntry>> stages =
                storedRules(deviceId).stream()
                        .filter(entry -> entry.state() != FlowEntry.FlowEntryState.PENDING_REMOVE)
                        .collect(
                                Collectors.groupingBy(
                                        entry -> !Rules.isAdmission(entry),
                                        TreeMap::new,
                                        Collectors.toList()));
        FlowRuleOperations.Builder operations = FlowRuleOperations.builder();
        for (List<FlowEntry> stage : stages.values()) {
            stage.forEach(entry -> operations.remove(new DefaultFlowRule(entry)));
            operations.newStage();
        }
        if (!stages.isEmpty()) {
            flowRules.apply(operations.build());
        }
    }

    /**
     * An absent switch has no master, so ONOS refuses removals, and its only purge takes every
     * application's rules. The entries that it lists are its own, though, and once they are marked
     * it removes them from the switch when that returns.
     */
    private void abandon(DeviceId deviceId, ApplicationId core) {
        for (FlowEntry entry : flowRules.getFlowEntries(deviceId)) {
            boolean ours =
                    entry.appId() == appId.id()
                            || (entry.appId() == core.id() && isCancelledArpRequest(entry));
            if (ours && entry instanceof StoredFlowEntry) {
                ((StoredFlowEntry) entry).setState(FlowEntry.FlowEntryState.PENDING_REMOVE);
            }
        }
        List<Group> all = ImmutableList.copyOf(groups.getGroups(deviceId));
        long ours = all.stream().filter(group -> appId.equals(group.appId())).count();
        if (ours > 0 && ours == all.size()) {
            groups.purgeGroupEntries(deviceId);
        } else if (ours > 0) {
            groups.purgeGroupEntries(deviceId, appId);
        }
    }

    /** ONOS could not remove this rule of its own either. */
    private boolean isCancelledArpRequest(FlowEntry entry) {
        return entry.priority() == PacketPriority.CONTROL.priorityValue()
                && entry.selector().equals(ARP)
                && packets.getRequests().stream().noneMatch(each -> each.selector().equals(ARP));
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
                // Even one that is being deleted: ONOS never repeats a removal that was lost.
                .filter(group -> appId.equals(group.appId()) && !kept.contains(group.id().id()))
                .sorted(Comparator.comparing((Group group) -> group.id().id()).reversed())
                .forEach(group -> groups.removeGroup(deviceId, group.appCookie(), appId));
    }
}
