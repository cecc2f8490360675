package org.onosbabel.lab.topology;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;

/** Nodes and the links between them. The file format is described in docs/lab.md. */
public final class Topology {
    private final String description;
    private final BabelOptions defaults;
    private final Map<String, Key> keys;
    private final Filters filters;
    private final List<Node> nodes;
    private final List<Link> links;

    Topology(
            String description,
            BabelOptions defaults,
            Map<String, Key> keys,
            Filters filters,
            List<Node> nodes,
            List<Link> links) {
        this.description = description;
        this.defaults = defaults;
        this.keys = ImmutableMap.copyOf(keys);
        this.filters = filters;
        this.nodes = List.copyOf(nodes);
        this.links = List.copyOf(links);
    }

    public String description() {
        return description;
    }

    public BabelOptions defaults() {
        return defaults;
    }

    /** The keys that ports can name. */
    public Map<String, Key> keys() {
        return keys;
    }

    /** The keys that sign a port's packets. */
    public List<Key> keys(Port port) {
        return options(port).keys().stream().map(keys::get).collect(toList());
    }

    /** The filters that are given for all switches. */
    public Filters filters() {
        return filters;
    }

    public List<Node> nodes() {
        return nodes;
    }

    public List<Node> nodes(Node.Kind kind) {
        return nodes.stream().filter(node -> node.kind() == kind).collect(toList());
    }

    /** The Linux routers, of every kind. */
    public List<Node> routers() {
        return nodes.stream().filter(node -> node.kind().isRouter()).collect(toList());
    }

    public List<Link> links() {
        return links;
    }

    public List<Port> ports(Node node) {
        return links.stream()
                .flatMap(link -> link.ends().stream())
                .filter(port -> port.node().equals(node))
                .collect(toList());
    }

    /** The other ends of the link that a port is on. */
    public List<Port> peers(Port port) {
        return links.stream()
                .filter(link -> link.ends().contains(port))
                .flatMap(link -> link.ends().stream())
                .filter(end -> !end.equals(port))
                .collect(toList());
    }

    /** The options in force on a port: its own, else its node's, else the topology's. */
    public BabelOptions options(Port port) {
        return defaults.with(port.options());
    }

    public boolean speaksBabel(Port port) {
        return port.node().kind() != Node.Kind.HOST && !options(port).isPassive();
    }
}
