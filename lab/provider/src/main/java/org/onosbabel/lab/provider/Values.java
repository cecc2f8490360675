package org.onosbabel.lab.provider;

import org.onlab.packet.MacAddress;
import org.onosproject.net.PortNumber;
import org.projectfloodlight.openflow.types.OFPort;

/** Converts the value types that ONOS and OpenFlowJ each have their own of. */
final class Values {
    private Values() {}

    static OFPort port(PortNumber port) {
        return OFPort.of((int) port.toLong());
    }

    /** Extends the sign, since ONOS numbers the reserved ports down from 2^64. */
    static PortNumber port(OFPort port) {
        return PortNumber.portNumber(port.getPortNumber());
    }

    static org.projectfloodlight.openflow.types.MacAddress mac(MacAddress mac) {
        return org.projectfloodlight.openflow.types.MacAddress.of(mac.toLong());
    }

    static MacAddress mac(org.projectfloodlight.openflow.types.MacAddress mac) {
        return MacAddress.valueOf(mac.getLong());
    }
}
