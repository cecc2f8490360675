package org.onosbabel.lab.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onosbabel.lab.provider.Fixtures.MAC;
import static org.onosbabel.lab.provider.Fixtures.PORT;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.device.PortDescription;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.types.OFPort;

class PortsTest {
    private static OFPortDesc.Builder port() {
        return Switches.OF13
                .buildPortDesc()
                .setPortNo(OFPort.of(3))
                .setName("p3")
                .setHwAddr(Values.mac(MAC));
    }

    @Test
    void describesAPort() {
        PortDescription port = Ports.describe(port().setCurrSpeed(10_000_000).build());

        assertThat(port.portNumber()).isEqualTo(PORT);
        assertThat(port.isEnabled()).isTrue();
        assertThat(port.portSpeed()).isEqualTo(10_000);
        assertThat(port.annotations().value(AnnotationKeys.PORT_NAME)).isEqualTo("p3");
        assertThat(port.annotations().value(AnnotationKeys.PORT_MAC))
                .isEqualTo("02:00:00:00:00:01");
    }

    @Test
    void aPortWithoutCarrierOrShutDownIsDisabled() {
        assertThat(
                        Ports.describe(port().setState(Set.of(OFPortState.LINK_DOWN)).build())
                                .isEnabled())
                .isFalse();
        assertThat(
                        Ports.describe(port().setConfig(Set.of(OFPortConfig.PORT_DOWN)).build())
                                .isEnabled())
                .isFalse();
    }
}
