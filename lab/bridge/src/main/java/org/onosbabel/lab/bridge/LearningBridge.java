package org.onosbabel.lab.bridge;

import org.onlab.packet.Ethernet;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.CoreService;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketPriority;
import org.onosproject.net.packet.PacketProcessor;
import org.onosproject.net.packet.PacketService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Asks for ARP, floods what nobody else has handled, and writes a rule for each sender's MAC. */
@Component(immediate = true)
public final class LearningBridge {
    private static final String NAME = "org.onosbabel.lab.bridge";
    private static final int PRIORITY = 10;
    private static final TrafficSelector ARP =
            DefaultTrafficSelector.builder().matchEthType(Ethernet.TYPE_ARP).build();

    @Reference CoreService core;
    @Reference PacketService packets;
    @Reference FlowRuleService flowRules;

    private final PacketProcessor processor = this::process;

    @Activate
    void activate() {
        ApplicationId appId = core.registerApplication(NAME);
        packets.addProcessor(processor, PacketProcessor.director(2));
        packets.requestPackets(ARP, PacketPriority.CONTROL, appId);
    }

    @Deactivate
    void deactivate() {
        ApplicationId appId = core.getAppId(NAME);
        packets.cancelPackets(ARP, PacketPriority.CONTROL, appId);
        packets.removeProcessor(processor);
        flowRules.removeFlowRulesById(appId);
    }

    private void process(PacketContext context) {
        Ethernet frame = context.inPacket().parsed();
        if (frame == null || frame.getEtherType() != Ethernet.TYPE_ARP) {
            return;
        }
        ConnectPoint from = context.inPacket().receivedFrom();
        flowRules.applyFlowRules(
                DefaultFlowRule.builder()
                        .forDevice(from.deviceId())
                        .fromApp(core.getAppId(NAME))
                        .withPriority(PRIORITY)
                        .withSelector(
                                DefaultTrafficSelector.builder()
                                        .matchEthDst(frame.getSourceMAC())
                                        .build())
                        .withTreatment(
                                DefaultTrafficTreatment.builder().setOutput(from.port()).build())
                        .makePermanent()
                        .build());
        if (!context.isHandled()) {
            context.treatmentBuilder().setOutput(PortNumber.FLOOD);
            context.send();
        }
    }
}
