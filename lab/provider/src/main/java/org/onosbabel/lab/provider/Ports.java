package org.onosbabel.lab.provider;

import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.DefaultAnnotations;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Port;
import org.onosproject.net.device.DefaultPortDescription;
import org.onosproject.net.device.DefaultPortStatistics;
import org.onosproject.net.device.PortDescription;
import org.onosproject.net.device.PortStatistics;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortFeatures;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFPortStatsEntry;

/** Translates what a switch says about its ports. */
final class Ports {
    private static final int KBPS_PER_MBPS = 1000;

    private Ports() {}

    static PortDescription describe(OFPortDesc port) {
        boolean shutDown = port.getConfig().contains(OFPortConfig.PORT_DOWN);
        return DefaultPortDescription.builder()
                .withPortNumber(Values.port(port.getPortNo()))
                .isEnabled(!shutDown && !port.getState().contains(OFPortState.LINK_DOWN))
                .type(
                        port.getCurr().contains(OFPortFeatures.PF_FIBER)
                                ? Port.Type.FIBER
                                : Port.Type.COPPER)
                .portSpeed(port.getCurrSpeed() / KBPS_PER_MBPS)
                .annotations(
                        DefaultAnnotations.builder()
                                .set(AnnotationKeys.PORT_NAME, port.getName())
                                .set(AnnotationKeys.PORT_MAC, port.getHwAddr().toString())
                                .set(AnnotationKeys.ADMIN_STATE, shutDown ? "disabled" : "enabled")
                                .build())
                .build();
    }

    static PortStatistics statistics(DeviceId device, OFPortStatsEntry entry) {
        return DefaultPortStatistics.builder()
                .setDeviceId(device)
                .setPort(Values.port(entry.getPortNo()))
                .setPacketsReceived(entry.getRxPackets().getValue())
                .setPacketsSent(entry.getTxPackets().getValue())
                .setBytesReceived(entry.getRxBytes().getValue())
                .setBytesSent(entry.getTxBytes().getValue())
                .setPacketsRxDropped(entry.getRxDropped().getValue())
                .setPacketsTxDropped(entry.getTxDropped().getValue())
                .setPacketsRxErrors(entry.getRxErrors().getValue())
                .setPacketsTxErrors(entry.getTxErrors().getValue())
                .setDurationSec(entry.getDurationSec())
                .setDurationNano(entry.getDurationNsec())
                .build();
    }
}
