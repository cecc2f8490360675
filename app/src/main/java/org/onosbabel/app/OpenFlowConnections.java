package org.onosbabel.app;

import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFVersion;

/**
 * A component of its own, so that OpenFlow's classes are loaded only where that application is
 * active.
 */
@Component(service = Connections.class)
public final class OpenFlowConnections implements Connections {
    // Bits of reasons. All but INVALID_TTL are what a connection starts with.
    private static final long NO_MATCH_AND_ACTION = 0b011;
    private static final long INVALID_TTL = 0b100;
    private static final long EVERY_PORT_STATUS = 0b111;
    private static final long EVERY_FLOW_REMOVED = 0b1111;

    @Reference OpenFlowController controller;

    @Override
    public @Nullable OpenFlowSwitch find(DeviceId deviceId) {
        return controller.getSwitch(Dpid.dpid(deviceId.uri()));
    }

    /** By the connection's asynchronous configuration (OpenFlow 1.3 section 7.3.10). */
    @Override
    public void puntExpired(DeviceId deviceId, boolean wanted) {
        OpenFlowSwitch connection = find(deviceId);
        if (connection == null) {
            return;
        }
        OFFactory factory = connection.factory();
        long reasons = NO_MATCH_AND_ACTION | (wanted ? INVALID_TTL : 0);
        if (factory.getVersion() == OFVersion.OF_13) {
            connection.sendMsg(
                    factory.buildAsyncSet()
                            .setPacketInMaskEqualMaster(reasons)
                            .setPortStatusMaskEqualMaster(EVERY_PORT_STATUS)
                            .setPortStatusMaskSlave(EVERY_PORT_STATUS)
                            .setFlowRemovedMaskEqualMaster(EVERY_FLOW_REMOVED)
                            .build());
        }
    }
}
