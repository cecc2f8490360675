package org.onosbabel.lab.provider;

import com.google.common.base.Enums;
import com.google.common.collect.Streams;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Port;
import org.onosproject.net.PortNumber;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupOperation;
import org.onosproject.net.group.GroupOperation.GroupMsgErrorCode;
import org.onosproject.net.group.GroupOperations;
import org.onosproject.net.group.GroupProvider;
import org.onosproject.net.group.GroupProviderRegistry;
import org.onosproject.net.group.GroupProviderService;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.provider.ProviderId;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowEventListener;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFGroupDescStatsEntry;
import org.projectfloodlight.openflow.protocol.OFGroupDescStatsReply;
import org.projectfloodlight.openflow.protocol.OFGroupMod;
import org.projectfloodlight.openflow.protocol.OFGroupStatsEntry;
import org.projectfloodlight.openflow.protocol.OFGroupStatsReply;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.protocol.errormsg.OFGroupModFailedErrorMsg;
import org.projectfloodlight.openflow.types.OFGroup;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends groups to the switches. No barrier follows: as in stock ONOS, only a poll confirms them.
 */
@Component(
        immediate = true,
        service = {})
public final class LabGroupProvider
        implements GroupProvider, OpenFlowEventListener, SwitchListener {
    private static final Logger LOG = LoggerFactory.getLogger(LabGroupProvider.class);
    private static final Duration POLL_PERIOD = Duration.ofSeconds(10);

    /** Far from the ids of flow batches, which count up from zero. */
    private static final long FIRST_XID = 1L << 31;

    @Reference OpenFlowController controller;
    @Reference GroupProviderRegistry registry;
    @Reference GroupService groupService;
    @Reference DeviceService deviceService;

    private final AtomicLong xids = new AtomicLong(FIRST_XID);
    private final GroupMods sent = new GroupMods();
    private final Map<Dpid, OFGroupStatsReply> counters = new ConcurrentHashMap<>();
    private GroupProviderService core;
    private Poller poller;

    @Activate
    void activate() {
        core = registry.register(this);
        poller = new Poller(controller, POLL_PERIOD, LabGroupProvider::poll);
        controller.addListener(this);
        controller.addEventListener(this);
        poller.start();
        LOG.info("Started");
    }

    @Deactivate
    void deactivate() {
        poller.stop();
        controller.removeEventListener(this);
        controller.removeListener(this);
        registry.unregister(this);
    }

    @Override
    public ProviderId id() {
        return Switches.PROVIDER;
    }

    @Override
    public void performGroupOperation(DeviceId device, GroupOperations operations) {
        Switches.find(controller, device)
                .ifPresentOrElse(
                        sw ->
                                operations
                                        .operations()
                                        .forEach(operation -> send(device, sw, operation)),
                        () -> LOG.warn("No groups to {}: it is not connected", device));
    }

    private void send(DeviceId device, OpenFlowSwitch sw, GroupOperation operation) {
        long xid = xids.getAndIncrement();
        try {
            OFGroupMod groupMod = Groups.encode(operation, xid);
            sent.sent(xid, operation);
            sw.sendMsg(groupMod);
        } catch (UntranslatableException e) {
            LOG.warn("Refused {}: {}", operation, e.getMessage());
            fail(device, operation, GroupMsgErrorCode.INVALID_GROUP);
        }
    }

    private static void poll(OpenFlowSwitch sw) {
        if (Switches.isMaster(sw) && sw.isConnected()) {
            sw.sendMsg(Switches.OF13.buildGroupStatsRequest().setGroup(OFGroup.ALL).build());
        }
    }

    /** As in stock ONOS, this reads the group store on the thread that serves the switch. */
    @Override
    public void portChanged(Dpid dpid, OFPortStatus status) {
        if (status.getDesc().isEnabled()) {
            return;
        }
        DeviceId device = Switches.deviceId(dpid);
        PortNumber lost = Values.port(status.getDesc().getPortNo());
        core.notifyOfFailovers(
                Streams.stream(groupService.getGroups(device))
                        .filter(group -> group.type() == GroupDescription.Type.FAILOVER)
                        .filter(group -> hasLeft(group, lost))
                        .collect(Collectors.toList()));
    }

    /** Whether the port's bucket is dead, and so is every bucket before it. */
    private boolean hasLeft(Group group, PortNumber lost) {
        for (GroupBucket bucket : group.buckets().buckets()) {
            Port watched = deviceService.getPort(group.deviceId(), bucket.watchPort());
            if (watched == null || watched.isEnabled()) {
                return false;
            }
            if (lost.equals(bucket.watchPort())) {
                return true;
            }
        }
        return false;
    }

    private void fail(DeviceId device, GroupOperation operation, GroupMsgErrorCode code) {
        core.groupOperationFailed(
                device, GroupOperation.createFailedGroupOperation(operation, code));
    }

    @Override
    public void handleMessage(Dpid dpid, OFMessage message) {
        DeviceId device = Switches.deviceId(dpid);
        if (message instanceof OFGroupStatsReply) {
            // Asked for in turn, because ONOS hands replies to several threads.
            counters.put(dpid, (OFGroupStatsReply) message);
            Switches.find(controller, device)
                    .ifPresent(
                            sw -> sw.sendMsg(Switches.OF13.buildGroupDescStatsRequest().build()));
        } else if (message instanceof OFGroupDescStatsReply) {
            onGroups(device, (OFGroupDescStatsReply) message, counters.remove(dpid));
        } else if (message instanceof OFGroupModFailedErrorMsg) {
            GroupOperation operation = sent.refused(message.getXid()).orElse(null);
            if (operation != null) {
                String code = ((OFGroupModFailedErrorMsg) message).getCode().name();
                fail(
                        device,
                        operation,
                        Enums.getIfPresent(GroupMsgErrorCode.class, code)
                                .or(GroupMsgErrorCode.INVALID_GROUP));
            }
        }
    }

    private void onGroups(
            DeviceId device, OFGroupDescStatsReply reply, @Nullable OFGroupStatsReply counts) {
        Map<OFGroup, OFGroupStatsEntry> countsByGroup = new HashMap<>();
        if (counts != null) {
            counts.getEntries().forEach(entry -> countsByGroup.put(entry.getGroup(), entry));
        }
        List<Group> groups = new ArrayList<>();
        for (OFGroupDescStatsEntry entry : reply.getEntries()) {
            try {
                groups.add(Groups.decode(device, entry, countsByGroup.get(entry.getGroup())));
            } catch (UntranslatableException e) {
                LOG.warn("Ignoring a group on {}: {}", device, e.getMessage());
            }
        }
        core.pushGroupMetrics(device, groups);
        groups.forEach(group -> sent.reported(group.id()));
    }
}
