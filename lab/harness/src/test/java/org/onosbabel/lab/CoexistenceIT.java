package org.onosbabel.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onosbabel.lab.network.LinuxNode.HOP_LIMIT;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.onosbabel.lab.network.LinuxNode;
import org.onosbabel.lab.network.Traffic;
import org.onosbabel.lab.sandbox.Wait;

/** Beside lab/bridge, which asks for ARP too and writes layer-2 rules in the admit table. */
class CoexistenceIT extends SystemTestBase {
    private static final String BRIDGE = "org.onosbabel.lab.bridge";
    private static final String BRIDGED_HOST = "192.0.2.131";

    @Test
    void bothApplicationsShareOneArpRuleAndOutliveEachOther() {
        build("line", CoexistenceIT::addBridgedHost);
        configuration.ports(s1.node()).remove("4");
        // ONOS loses a request's rule if a switch connects before its flow store knows the master.
        lab.connect(network);
        Wait.until(
                "ONOS to list the switch's rules, or say that it has none",
                () -> controller.rest().get("/onos/v1/flows/" + s1.node().deviceId()),
                answer -> answer.status() == 200 || answer.status() == 404);
        Path archive = Lab.root().resolve("lab/bridge/target/bridge.oar");
        controller.rest().upload("/onos/v1/applications?activate=true", archive).orThrow();
        try {
            controller.configure(configuration);
            network.awaitConvergence();
            assertBridges();
            assertRoutes();
            Traffic.transfer(network.node("h2"), network.node("h1"), H1_V4);
            awaitRulesAdded();
            assertThat(controller.rules(s1.node()))
                    .anyMatch(rule -> rule.path("appId").asText().equals(BRIDGE))
                    .filteredOn(rule -> rule.path("appId").asText().equals("org.onosproject.core"))
                    .as("the rules of packet requests")
                    .singleElement()
                    .matches(rule -> rule.path("selector").toString().contains("0x806"));

            controller.unconfigure();
            Wait.until(
                    "our rules to go",
                    s1::rules,
                    rules -> rules.stream().allMatch(rule -> rule.table() == 0));
            assertBridges();
            join();
        } finally {
            controller.rest().delete("/onos/v1/applications/" + BRIDGE).orThrow();
            Wait.until(
                    "the bridge's rules to go",
                    () -> controller.rules(s1.node()),
                    rules ->
                            rules.stream()
                                    .noneMatch(rule -> rule.path("appId").asText().equals(BRIDGE)));
        }
        assertRoutes();
    }

    /** On h1's subnet, behind a port that the router does not have. */
    private static void addBridgedHost(ObjectNode json) {
        json.with("nodes").putObject("h2").put("kind", "host");
        ArrayNode ends = json.withArray("links").addObject().putArray("ends");
        ends.addObject().put("node", "s1").put("port", 4);
        ends.addObject()
                .put("node", "h2")
                .put("port", 1)
                .putArray("addresses")
                .add(BRIDGED_HOST + "/25");
    }

    private void assertBridges() {
        assertThat(forgetfulH1().awaitPing(H1_V4, BRIDGED_HOST)).isEqualTo(HOP_LIMIT);
    }

    private void assertRoutes() {
        assertThat(forgetfulH1().awaitPing(H1_V4, R2_V4)).isEqualTo(HOP_LIMIT - 1);
        awaitPingsAcross();
    }

    /** So that each check needs ARP to reach its application. */
    private LinuxNode forgetfulH1() {
        LinuxNode h1 = network.node("h1");
        h1.namespace().ip("neighbour flush dev eth1");
        return h1;
    }
}
