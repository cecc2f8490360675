package org.onosbabel.lab.provider;

import com.google.common.collect.ImmutableBiMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.onlab.packet.ChassisId;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.DefaultAnnotations;
import org.onosproject.net.DeviceId;
import org.onosproject.net.MastershipRole;
import org.onosproject.net.PortNumber;
import org.onosproject.net.SparseAnnotations;
import org.onosproject.net.device.DefaultDeviceDescription;
import org.onosproject.net.device.DefaultPortDescription;
import org.onosproject.net.device.DeviceProvider;
import org.onosproject.net.device.DeviceProviderRegistry;
import org.onosproject.net.device.DeviceProviderService;
import org.onosproject.net.device.PortDescription;
import org.onosproject.net.device.PortStatistics;
import org.onosproject.net.driver.DefaultDriverProviderService;
import org.onosproject.net.provider.ProviderId;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowEventListener;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.onosproject.openflow.controller.OpenFlowSwitchListener;
import org.onosproject.openflow.controller.RoleState;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortStatsReply;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.protocol.OFStatsReplyFlags;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports switches and their ports to ONOS, and carries mastership roles to the switches. */
@Component(
        immediate = true,
        service = {})
public final class LabDeviceProvider
        implements DeviceProvider, OpenFlowSwitchListener, OpenFlowEventListener {
    private static final Logger LOG = LoggerFactory.getLogger(LabDeviceProvider.class);
    private static final Duration POLL_PERIOD = Duration.ofSeconds(5);
    private static final ImmutableBiMap<MastershipRole, RoleState> ROLES =
            ImmutableBiMap.of(
                    MastershipRole.MASTER,
                    RoleState.MASTER,
                    MastershipRole.STANDBY,
                    RoleState.EQUAL,
                    MastershipRole.NONE,
                    RoleState.SLAVE);

    @Reference OpenFlowController controller;
    @Reference DeviceProviderRegistry registry;

    /** A switch that arrives before the drivers are loaded would be turned away. */
    @Reference DefaultDriverProviderService drivers;

    private final Map<Dpid, List<PortStatistics>> partialStatistics = new HashMap<>();
    private DeviceProviderService core;
    private Poller poller;

    @Activate
    void activate() {
        core = registry.register(this);
        poller = new Poller(controller, POLL_PERIOD, LabDeviceProvider::poll);
        controller.addListener(this);
        controller.addEventListener(this);
        controller.getSwitches().forEach(sw -> switchAdded(new Dpid(sw.getId())));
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
    public boolean isReachable(DeviceId device) {
        return Switches.find(controller, device).map(OpenFlowSwitch::isConnected).orElse(false);
    }

    @Override
    public void triggerProbe(DeviceId device) {
        Switches.find(controller, device)
                .filter(OpenFlowSwitch::isConnected)
                .ifPresentOrElse(
                        LabDeviceProvider::askForPorts, () -> core.deviceDisconnected(device));
    }

    @Override
    public void triggerDisconnect(DeviceId device) {
        Switches.find(controller, device)
                .ifPresent(
                        sw -> {
                            core.deviceDisconnected(device);
                            sw.disconnectSwitch();
                        });
    }

    @Override
    public void roleChanged(DeviceId device, MastershipRole role) {
        controller.setRole(Dpid.dpid(device.uri()), ROLES.get(role));
    }

    @Override
    public void changePortState(DeviceId device, PortNumber number, boolean enable) {
        Switches.find(controller, device)
                .ifPresent(
                        sw ->
                                sw.getPorts().stream()
                                        .filter(
                                                port ->
                                                        port.getPortNo()
                                                                .equals(Values.port(number)))
                                        .forEach(port -> sw.sendMsg(portMod(port, enable))));
    }

    private static OFMessage portMod(OFPortDesc port, boolean enable) {
        return Switches.OF13
                .buildPortMod()
                .setPortNo(port.getPortNo())
                .setHwAddr(port.getHwAddr())
                .setMask(Set.of(OFPortConfig.PORT_DOWN))
                .setConfig(enable ? Set.of() : Set.of(OFPortConfig.PORT_DOWN))
                .build();
    }

    @Override
    public void switchAdded(Dpid dpid) {
        OpenFlowSwitch sw = controller.getSwitch(dpid);
        if (sw == null) {
            return;
        }
        if (!Switches.supported(sw)) {
            LOG.error(
                    "Ignoring switch {}: it speaks {}, and the lab only OpenFlow 1.3",
                    dpid,
                    sw.factory().getVersion());
            return;
        }
        DeviceId device = Switches.deviceId(dpid);
        SparseAnnotations annotations =
                DefaultAnnotations.builder()
                        .set(AnnotationKeys.PROTOCOL, sw.factory().getVersion().toString())
                        .set(AnnotationKeys.CHANNEL_ID, sw.channelId())
                        .build();
        // Ports follow the device, as in stock ONOS: a DEVICE_ADDED listener may see none yet.
        core.deviceConnected(
                device,
                new DefaultDeviceDescription(
                        device.uri(),
                        sw.deviceType(),
                        sw.manufacturerDescription(),
                        sw.hardwareDescription(),
                        sw.softwareDescription(),
                        sw.serialNumber(),
                        new ChassisId(dpid.value()),
                        annotations));
        switchChanged(dpid);
        // A port may have changed during the handshake.
        askForPorts(sw);
    }

    private static void poll(OpenFlowSwitch sw) {
        if (Switches.isMaster(sw)) {
            sw.sendMsg(Switches.OF13.buildPortStatsRequest().setPortNo(OFPort.ANY).build());
        }
    }

    private static void askForPorts(OpenFlowSwitch sw) {
        sw.sendMsg(Switches.OF13.buildPortDescStatsRequest().build());
    }

    @Override
    public void switchRemoved(Dpid dpid) {
        synchronized (partialStatistics) {
            partialStatistics.remove(dpid);
        }
        core.deviceDisconnected(Switches.deviceId(dpid));
    }

    @Override
    public void switchChanged(Dpid dpid) {
        DeviceId device = Switches.deviceId(dpid);
        Switches.find(controller, device)
                .ifPresent(
                        sw ->
                                core.updatePorts(
                                        device,
                                        sw.getPorts().stream()
                                                .map(Ports::describe)
                                                .collect(Collectors.toList())));
    }

    @Override
    public void portChanged(Dpid dpid, OFPortStatus status) {
        if (status.getVersion() != OFVersion.OF_13) {
            return;
        }
        DeviceId device = Switches.deviceId(dpid);
        PortDescription port = Ports.describe(status.getDesc());
        if (status.getReason() == OFPortReason.DELETE) {
            core.deletePort(device, DefaultPortDescription.builder(port).isEnabled(false).build());
        } else {
            core.portStatusChanged(device, port);
        }
    }

    @Override
    public void receivedRoleReply(Dpid dpid, RoleState requested, RoleState response) {
        core.receivedRoleReply(
                Switches.deviceId(dpid),
                ROLES.inverse().get(requested),
                ROLES.inverse().get(response));
    }

    @Override
    public void handleMessage(Dpid dpid, OFMessage message) {
        if (!(message instanceof OFPortStatsReply)) {
            return;
        }
        OFPortStatsReply reply = (OFPortStatsReply) message;
        DeviceId device = Switches.deviceId(dpid);
        synchronized (partialStatistics) {
            List<PortStatistics> statistics =
                    partialStatistics.computeIfAbsent(dpid, key -> new ArrayList<>());
            reply.getEntries().stream()
                    .filter(entry -> !entry.getPortNo().equals(OFPort.LOCAL))
                    .forEach(entry -> statistics.add(Ports.statistics(device, entry)));
            if (!reply.getFlags().contains(OFStatsReplyFlags.REPLY_MORE)) {
                partialStatistics.remove(dpid);
                core.updatePortStatistics(device, statistics);
            }
        }
    }
}
