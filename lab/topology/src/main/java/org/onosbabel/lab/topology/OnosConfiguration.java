package org.onosbabel.lab.topology;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** The ONOS network configuration of a topology's switches. It can be edited, for tests. */
public final class OnosConfiguration {
    /** The application's name in ONOS. */
    public static final String APPLICATION = "org.onosbabel.babel";

    private final ObjectNode root = JsonNodeFactory.instance.objectNode();

    public OnosConfiguration(Topology topology) {
        babel().set("defaults", topology.defaults().toJson());
        topology.keys().forEach((name, key) -> keys().set(name, key.toJson()));
        setFilters(babel(), topology.filters());
        for (Node node : topology.nodes(Node.Kind.SWITCH)) {
            setFilters(bridge(node), node.filters());
            ObjectNode ports = ports(node);
            for (Port port : topology.ports(node)) {
                ports.set(Integer.toString(port.number()), port.options().toJson());
                if (!port.addresses().isEmpty()) {
                    setAddresses(node, port.number(), port.addresses());
                }
            }
        }
    }

    private static void setFilters(ObjectNode owner, Filters filters) {
        if (!filters.isEmpty()) {
            owner.set("filters", filters.toJson());
        }
    }

    /** The live object that maps names to keys. */
    public ObjectNode keys() {
        return babel().with("keys");
    }

    /** The live object that maps a switch's port numbers to their Babel options. */
    public ObjectNode ports(Node node) {
        return bridge(node).with("ports");
    }

    /** The live object that holds a switch's options. */
    public ObjectNode bridge(Node node) {
        return babel().with("switches").with(node.deviceId());
    }

    public void setAddresses(Node node, int port, List<Prefix> addresses) {
        ArrayNode ips =
                root.with("ports")
                        .with(node.deviceId() + "/" + port)
                        .putArray("interfaces")
                        .addObject()
                        .put("name", node + "-" + port)
                        .putArray("ips");
        addresses.forEach(address -> ips.add(address.toString()));
    }

    private ObjectNode babel() {
        return root.with("apps").with(APPLICATION).with("babel");
    }

    public String toJson() {
        return root.toPrettyString();
    }
}
