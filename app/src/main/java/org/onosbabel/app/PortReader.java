package org.onosbabel.app;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.onlab.packet.VlanId;
import org.onosbabel.app.config.Port;
import org.onosbabel.app.config.Ports;
import org.onosbabel.app.config.SwitchConfig;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.intf.Interface;
import org.onosproject.net.intf.InterfaceService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins a switch's configuration with what ONOS knows of its ports and their interfaces. */
final class PortReader {
    private static final Logger LOG = LoggerFactory.getLogger(PortReader.class);

    private final DeviceService devices;
    private final InterfaceService interfaces;
    private final Map<DeviceId, Set<String>> warnings = new HashMap<>();

    PortReader(DeviceService devices, InterfaceService interfaces) {
        this.devices = devices;
        this.interfaces = interfaces;
    }

    /** The configured ports that are up. */
    Ports read(SwitchConfig config) {
        Set<String> problems = new LinkedHashSet<>();
        List<Port> ports = new ArrayList<>();
        for (long number : config.ports.keySet()) {
            ConnectPoint point = new ConnectPoint(config.deviceId, PortNumber.portNumber(number));
            org.onosproject.net.Port state = devices.getPort(point);
            if (state != null && state.isEnabled()) {
                ports.add(new Port(config, number, untagged(point, problems)));
            }
        }
        Set<String> known =
                Objects.requireNonNullElse(warnings.put(config.deviceId, problems), Set.of());
        problems.stream().filter(problem -> !known.contains(problem)).forEach(LOG::warn);
        return new Ports(ports);
    }

    private List<Interface> untagged(ConnectPoint point, Set<String> problems) {
        List<Interface> untagged = new ArrayList<>();
        for (Interface each : interfaces.getInterfacesByPort(point)) {
            boolean tagged =
                    !each.vlan().equals(VlanId.NONE)
                            || (!each.vlanTagged().isEmpty()
                                    && each.vlanNative().equals(VlanId.NONE));
            if (tagged) {
                problems.add(
                        point + ": VLAN-tagged interfaces are not supported, and are left out");
            } else {
                untagged.add(each);
            }
        }
        untagged.sort(Comparator.comparing(Interface::name));
        return untagged;
    }
}
