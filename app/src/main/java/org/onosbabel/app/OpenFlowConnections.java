package org.onosbabel.app;

import com.google.common.collect.MapMaker;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowId;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowEventListener;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.onosproject.openflow.controller.RoleState;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFBadRequestCode;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.protocol.errormsg.OFBadRequestErrorMsg;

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

    // The start of a flow-mod, as an error quotes it (OpenFlow 1.3 section 7.3.4.1).
    private static final int TYPE_OFFSET = 1;
    private static final int FLOW_MOD = 14;
    private static final int COOKIE_OFFSET = 8;

    @Reference OpenFlowController controller;

    private final OpenFlowEventListener listener = this::onMessage;

    /** For as long as any batch holds the map. */
    private final Map<Dpid, Map<FlowId, Rejection>> rejections =
            new MapMaker().weakValues().makeMap();

    @Activate
    void activate() {
        controller.addEventListener(listener);
    }

    @Deactivate
    void deactivate() {
        controller.removeEventListener(listener);
    }

    @Override
    public Map<FlowId, Rejection> collectRejections(DeviceId deviceId) {
        return rejections.computeIfAbsent(
                Dpid.dpid(deviceId.uri()), dpid -> new ConcurrentHashMap<>());
    }

    /** ONOS hands an error to every listener before the barrier reply with the same xid. */
    private void onMessage(Dpid dpid, OFMessage message) {
        Map<FlowId, Rejection> rules = rejections.get(dpid);
        if (rules != null && message instanceof OFBadRequestErrorMsg) {
            OFBadRequestErrorMsg error = (OFBadRequestErrorMsg) message;
            ByteBuffer quoted = ByteBuffer.wrap(error.getData().getData());
            if (quoted.limit() >= COOKIE_OFFSET + Long.BYTES
                    && quoted.get(TYPE_OFFSET) == FLOW_MOD) {
                rules.put(
                        FlowId.valueOf(quoted.getLong(COOKIE_OFFSET)),
                        error.getCode() == OFBadRequestCode.IS_SLAVE
                                ? Rejection.NOT_MASTER
                                : Rejection.REFUSED);
            }
        }
    }

    @Override
    public @Nullable OpenFlowSwitch find(DeviceId deviceId) {
        return "of".equals(deviceId.uri().getScheme())
                ? controller.getSwitch(Dpid.dpid(deviceId.uri()))
                : null;
    }

    @Override
    public boolean hasRole(DeviceId deviceId) {
        OpenFlowSwitch connection = find(deviceId);
        return connection == null || connection.getRole() == RoleState.MASTER;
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
