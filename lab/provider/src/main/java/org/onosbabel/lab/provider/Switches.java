package org.onosbabel.lab.provider;

import java.util.Optional;
import org.onosproject.net.DeviceId;
import org.onosproject.net.provider.ProviderId;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.onosproject.openflow.controller.RoleState;
import org.projectfloodlight.openflow.protocol.OFFactories;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFVersion;

/** Finds connected switches. Those that speak another version than OpenFlow 1.3 are left alone. */
final class Switches {
    static final OFFactory OF13 = OFFactories.getFactory(OFVersion.OF_13);
    static final ProviderId PROVIDER = new ProviderId("of", "org.onosbabel.lab.provider");

    private Switches() {}

    static DeviceId deviceId(Dpid dpid) {
        return DeviceId.deviceId(Dpid.uri(dpid));
    }

    static Optional<OpenFlowSwitch> find(OpenFlowController controller, DeviceId device) {
        return Optional.ofNullable(controller.getSwitch(Dpid.dpid(device.uri())))
                .filter(Switches::supported);
    }

    static boolean isMaster(OpenFlowSwitch sw) {
        return sw.getRole() == RoleState.MASTER;
    }

    static boolean supported(OpenFlowSwitch sw) {
        return sw.factory().getVersion() == OFVersion.OF_13;
    }
}
