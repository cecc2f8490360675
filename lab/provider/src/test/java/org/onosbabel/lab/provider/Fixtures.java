package org.onosbabel.lab.provider;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import org.onlab.packet.MacAddress;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFMessage;

/** Builders for the tests, and a trip over the wire. */
final class Fixtures {
    static final DeviceId DEVICE = DeviceId.deviceId("of:0000000000000001");
    static final MacAddress MAC = MacAddress.valueOf("02:00:00:00:00:01");
    static final PortNumber PORT = PortNumber.portNumber(3);

    private Fixtures() {}

    static TrafficSelector.Builder selector() {
        return DefaultTrafficSelector.builder();
    }

    static TrafficTreatment.Builder treatment() {
        return DefaultTrafficTreatment.builder();
    }

    static FlowRule rule(TrafficSelector.Builder selector, TrafficTreatment.Builder treatment) {
        return DefaultFlowRule.builder()
                .forDevice(DEVICE)
                .forTable(1)
                .withPriority(40_000)
                .fromApp(new DefaultApplicationId(7, "test"))
                .makePermanent()
                .withSelector(selector.build())
                .withTreatment(treatment.build())
                .build();
    }

    static byte[] bytes(OFMessage message) {
        ByteBuf buffer = Unpooled.buffer();
        message.writeTo(buffer);
        return Arrays.copyOf(buffer.array(), buffer.writerIndex());
    }

    static <M extends OFMessage> M overTheWire(OFMessage message, Class<M> type)
            throws OFParseError {
        return type.cast(
                Switches.OF13.getReader().readFrom(Unpooled.wrappedBuffer(bytes(message))));
    }
}
