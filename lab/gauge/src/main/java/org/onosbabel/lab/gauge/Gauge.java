package org.onosbabel.lab.gauge;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.onosproject.core.CoreService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowEventListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFBarrierReply;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers one line on a loopback port with one number. To {@code barrier}: when a switch last
 * confirmed a batch, in milliseconds since 1970. To {@code rules DEVICE COUNT}: how many
 * nanoseconds ONOS takes to install that many route rules.
 */
@Component(
        immediate = true,
        service = {})
public final class Gauge implements OpenFlowEventListener {
    private static final Logger LOG = LoggerFactory.getLogger(Gauge.class);
    private static final int PORT = 6700;

    @Reference CoreService core;
    @Reference FlowRuleService flowRules;
    @Reference OpenFlowController controller;

    private volatile long lastBarrier;
    private ServerSocket server;
    private BareRules bareRules;

    @Activate
    void activate() throws IOException {
        bareRules = new BareRules(flowRules, core.registerApplication("org.onosbabel.lab.gauge"));
        server = new ServerSocket(PORT, 1, InetAddress.getLoopbackAddress());
        controller.addEventListener(this);
        new Thread(this::serve, "lab-gauge").start();
    }

    @Deactivate
    void deactivate() throws IOException {
        controller.removeEventListener(this);
        server.close();
    }

    @Override
    public void handleMessage(Dpid dpid, OFMessage message) {
        if (message instanceof OFBarrierReply) {
            lastBarrier = System.currentTimeMillis();
        }
    }

    private void serve() {
        while (!server.isClosed()) {
            try (Socket client = server.accept()) {
                String question =
                        new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII))
                                .readLine();
                client.getOutputStream().write((answer(question) + "\n").getBytes(US_ASCII));
            } catch (IOException | RuntimeException e) {
                if (!server.isClosed()) {
                    LOG.warn("Could not answer", e);
                }
            }
        }
    }

    private long answer(String question) {
        String[] words = question.split(" ", -1);
        if (words[0].equals("rules")) {
            return bareRules.time(DeviceId.deviceId(words[1]), Integer.parseInt(words[2]));
        }
        if (words[0].equals("barrier")) {
            return lastBarrier;
        }
        throw new IllegalArgumentException("unknown question: " + question);
    }
}
