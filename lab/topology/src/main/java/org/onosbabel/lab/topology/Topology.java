package org.onosbabel.lab.topology;

import static java.util.stream.Collectors.toList;

import java.util.List;

/** Nodes and the links between them. The file format is described in docs/lab.md. */
public final class Topology {
    private final String description;
    private final BabelOptions defaults;
    private final List<Node> nodes;
    private final List<Link> links;

    Topology(String description, BabelOptions defaults, List<Node> nodes, List<Link> links) {
        this.description = description;
        this.defaults = defaults;
        this.nodes = List.copyOf(nodes);
        this.links = List.copyOf(links);
    }

    public String description() {
        return description;
    }

    public BabelOptions defaults() {
        return defaults;
    }

    public List<Node> nodes() {
        return nodes;
    }

    public List<Node> nodes(Node.Kind kind) {
        return nodes.stream().filter(node -> node.kind() == kind).collect(toList());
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
