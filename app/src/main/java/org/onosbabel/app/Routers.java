package org.onosbabel.app;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.Ethernet;
import org.onosbabel.api.BabelSwitch;
import org.onosbabel.app.config.Ports;
import org.onosbabel.app.config.SwitchConfig;
import org.onosbabel.app.service.ChangeLog;
import org.onosbabel.app.service.Drains;
import org.onosbabel.app.service.Fleet;
import org.onosbabel.protocol.speaker.Fabric;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleStoreException;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.packet.PacketPriority;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one router running for each configured switch that this instance is the master of. Events
 * only mark that something changed; {@link #reconcile} then looks at the present state, so the
 * order in which they come does not matter. Only what {@link Fleet} has may be called from any
 * thread.
 */
final class Routers implements Fleet {
    private static final Logger LOG = LoggerFactory.getLogger(Routers.class);

    private final Services onos;
    private final DeviceService devices;
    private final MastershipService mastership;
    private final PortReader portReader;
    private final Drains drains;
    private final ChangeLog changes;
    private final Fabric fabric = new Fabric();
    private final Map<DeviceId, RunningRouter> running = new ConcurrentHashMap<>();

    private final Map<DeviceId, RunningRouter> stopping = new HashMap<>();

    /** Switches whose tables have not been looked at since they connected. */
    private final Set<DeviceId> newConnections = new HashSet<>();

    private volatile Map<DeviceId, SwitchConfig> configs = Map.of();
    private volatile @Nullable String refusal;
    private boolean wantsArp;
    private boolean storeLags;

    Routers(
            Services onos,
            DeviceService devices,
            MastershipService mastership,
            PortReader portReader,
            Drains drains,
            ChangeLog changes) {
        this.drains = drains;
        this.changes = changes;
        this.onos = onos;
        this.devices = devices;
        this.mastership = mastership;
        this.portReader = portReader;
    }

    @Override
    public @Nullable RunningRouter router(DeviceId deviceId) {
        return running.get(deviceId);
    }

    @Override
    public Map<DeviceId, SwitchConfig> configs() {
        return configs;
    }

    @Override
    public @Nullable String refusal() {
        return refusal;
    }

    @Override
    public BabelSwitch.State stateOf(DeviceId deviceId) {
        if (!devices.isAvailable(deviceId)) {
            return BabelSwitch.State.DISCONNECTED;
        }
        return mastership.isLocalMaster(deviceId)
                ? BabelSwitch.State.RUNNING
                : BabelSwitch.State.ELSEWHERE;
    }

    @Override
    public Ports configuredPorts(SwitchConfig config) {
        return portReader.configured(config);
    }

    @Override
    public Map<Long, Boolean> carriers(DeviceId deviceId) {
        return portReader.carriers(deviceId);
    }

    @Override
    public Drains drains() {
        return drains;
    }

    /** Any thread may tell of this. Null is for a good configuration. */
    void setRefusal(@Nullable String reason) {
        refusal = reason;
    }

    void configure(Map<DeviceId, SwitchConfig> switches) {
        configs = switches;
    }

    void connectionChanged(DeviceId deviceId) {
        newConnections.add(deviceId);
    }

    /** Says whether something is under way that needs another look soon. */
    boolean reconcile() {
        storeLags = false;
        stopOutdated();
        closeStopped(0);
        requestArp(!configs.isEmpty() || !stopping.isEmpty());
        Set<DeviceId> switches = new HashSet<>(configs.keySet());
        switches.addAll(newConnections);
        switches.removeAll(stopping.keySet());
        switches.forEach(this::reconcile);
        return portReader.takeDoubts() || !stopping.isEmpty() || storeLags;
    }

    /** Stops every router side by side, and returns when their rules are gone. */
    void stopAll() {
        configs = Map.of();
        stopOutdated();
        while (!stopping.isEmpty()) {
            closeStopped(1000);
        }
        requestArp(false);
    }

    private void reconcile(DeviceId deviceId) {
        RunningRouter router = running.get(deviceId);
        SwitchConfig config = configs.get(deviceId);
        boolean master = mastership.isLocalMaster(deviceId);
        if (master && devices.isAvailable(deviceId)) {
            if (config == null) {
                if (!removeLeftovers(deviceId)) {
                    return;
                }
            } else {
                if (router == null) {
                    router = new RunningRouter(onos, fabric, changes, config);
                    running.put(deviceId, router);
                }
                boolean isNew = newConnections.contains(deviceId);
                router.connect(config, drains.of(deviceId), portReader.read(config, isNew), isNew);
            }
            newConnections.remove(deviceId);
        } else if (router != null) {
            if (!master && mastership.getMasterFor(deviceId) != null) {
                LOG.info("{}: another instance is now the master", deviceId);
                running.remove(deviceId);
                router.close();
            } else {
                router.disconnect();
            }
        }
    }

    /**
     * Those of a router that stopped while its switch was away. False if it must be tried again.
     */
    private boolean removeLeftovers(DeviceId deviceId) {
        try {
            onos.flowRules.removeFlowRules(onos.storedRules(deviceId).toArray(new FlowRule[0]));
        } catch (FlowRuleStoreException e) {
            // For a moment after a switch connects, the store knows of no master.
            storeLags = true;
            return false;
        }
        onos.removeGroups(deviceId, Set.of());
        return true;
    }

    /** Stops the routers that the configuration no longer has in their form. */
    private void stopOutdated() {
        for (RunningRouter router : List.copyOf(running.values())) {
            DeviceId deviceId = router.config.deviceId;
            SwitchConfig config = configs.get(deviceId);
            if (config == null || !config.isSameRouter(router.config)) {
                running.remove(deviceId);
                stopping.put(deviceId, router);
                router.stop();
            }
        }
    }

    private void closeStopped(long patience) {
        for (RunningRouter router : List.copyOf(stopping.values())) {
            if (router.awaitStop(patience)) {
                stopping.remove(router.config.deviceId);
                router.close();
            }
        }
    }

    /** The request that ONOS's host provider makes too, so that one rule serves both. */
    private void requestArp(boolean wanted) {
        if (wanted == wantsArp) {
            return;
        }
        TrafficSelector arp =
                DefaultTrafficSelector.builder().matchEthType(Ethernet.TYPE_ARP).build();
        if (wanted) {
            onos.packets.requestPackets(arp, PacketPriority.CONTROL, onos.appId);
        } else {
            onos.packets.cancelPackets(arp, PacketPriority.CONTROL, onos.appId);
        }
        wantsArp = wanted;
    }
}
