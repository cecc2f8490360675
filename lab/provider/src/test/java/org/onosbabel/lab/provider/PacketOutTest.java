package org.onosbabel.lab.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onosbabel.lab.provider.Fixtures.DEVICE;
import static org.onosbabel.lab.provider.Fixtures.MAC;
import static org.onosbabel.lab.provider.Fixtures.PORT;
import static org.onosbabel.lab.provider.Fixtures.treatment;

import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.types.OFPort;

class PacketOutTest {
    @Test
    void sendsTheWholeBackingArrayToEachOutputAndNothingElse() {
        byte[] frame = {1, 2, 3, 4};
        TrafficTreatment treatment =
                treatment().setEthDst(MAC).setOutput(PORT).setOutput(PortNumber.FLOOD).build();

        List<OFPacketOut> sent =
                LabPacketProvider.packetOuts(
                        new DefaultOutboundPacket(DEVICE, treatment, ByteBuffer.wrap(frame, 1, 2)));

        assertThat(sent).extracting(OFPacketOut::getData).containsExactly(frame, frame);
        assertThat(sent).extracting(OFPacketOut::getInPort).containsOnly(OFPort.CONTROLLER);
        assertThat(sent)
                .flatExtracting(OFPacketOut::getActions)
                .containsExactly(
                        Switches.OF13.actions().output(OFPort.of(3), 0),
                        Switches.OF13.actions().output(OFPort.FLOOD, 0));
    }
}
