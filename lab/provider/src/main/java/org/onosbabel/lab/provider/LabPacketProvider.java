package org.onosbabel.lab.provider;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.packet.DefaultInboundPacket;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.DefaultPacketContext;
import org.onosproject.net.packet.InboundPacket;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.packet.PacketProvider;
import org.onosproject.net.packet.PacketProviderRegistry;
import org.onosproject.net.packet.PacketProviderService;
import org.onosproject.net.provider.ProviderId;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowPacketContext;
import org.onosproject.openflow.controller.PacketListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries packet-ins to ONOS and packet-outs to the switches. */
@Component(
        immediate = true,
        service = {})
public final class LabPacketProvider implements PacketProvider, PacketListener {
    private static final Logger LOG = LoggerFactory.getLogger(LabPacketProvider.class);
    private static final int LISTENER_PRIORITY = 20;

    @Reference OpenFlowController controller;
    @Reference PacketProviderRegistry registry;

    private PacketProviderService core;

    @Activate
    void activate() {
        core = registry.register(this);
        controller.addPacketListener(LISTENER_PRIORITY, this);
        LOG.info("Started");
    }

    @Deactivate
    void deactivate() {
        controller.removePacketListener(this);
        registry.unregister(this);
    }

    @Override
    public ProviderId id() {
        return Switches.PROVIDER;
    }

    @Override
    public void emit(OutboundPacket packet) {
        Switches.find(controller, packet.sendThrough())
                .ifPresentOrElse(
                        sw -> packetOuts(packet).forEach(sw::sendMsg),
                        () ->
                                LOG.warn(
                                        "No packet-out to {}: it is not connected",
                                        packet.sendThrough()));
    }

    /** As in stock ONOS, only outputs count, and the buffer's position and limit do not. */
    static List<OFPacketOut> packetOuts(OutboundPacket packet) {
        OFPort inPort = packet.inPort() == null ? OFPort.CONTROLLER : Values.port(packet.inPort());
        return packet.treatment().allInstructions().stream()
                .filter(instruction -> instruction.type() == Instruction.Type.OUTPUT)
                .map(
                        output ->
                                Switches.OF13
                                        .buildPacketOut()
                                        .setBufferId(OFBufferId.NO_BUFFER)
                                        .setInPort(inPort)
                                        .setActions(Actions.encode(List.of(output)))
                                        .setData(packet.data().array())
                                        .build())
                .collect(Collectors.toList());
    }

    /**
     * Runs ONOS's packet processors on the thread that dispatches the switch's messages, as stock
     * ONOS does.
     */
    @Override
    public void handlePacket(OpenFlowPacketContext packetIn) {
        DeviceId device = Switches.deviceId(packetIn.dpid());
        ConnectPoint from = new ConnectPoint(device, PortNumber.portNumber(packetIn.inPort()));
        InboundPacket in =
                new DefaultInboundPacket(
                        from,
                        packetIn.parsed(),
                        ByteBuffer.wrap(packetIn.unparsed()),
                        packetIn.cookie());
        OutboundPacket out =
                new DefaultOutboundPacket(device, null, ByteBuffer.wrap(packetIn.unparsed()));
        core.processPacket(new Context(in, out, packetIn.isHandled()));
    }

    private final class Context extends DefaultPacketContext {
        Context(InboundPacket in, OutboundPacket out, boolean handled) {
            super(System.currentTimeMillis(), in, out, handled);
        }

        /** Stock ONOS uses only the first output here. */
        @Override
        public void send() {
            if (block()) {
                return;
            }
            DeviceId device = outPacket().sendThrough();
            OutboundPacket packet =
                    new DefaultOutboundPacket(
                            device,
                            treatmentBuilder().build(),
                            outPacket().data(),
                            inPacket().receivedFrom().port());
            Switches.find(controller, device)
                    .ifPresent(
                            sw -> packetOuts(packet).stream().findFirst().ifPresent(sw::sendMsg));
        }
    }
}
