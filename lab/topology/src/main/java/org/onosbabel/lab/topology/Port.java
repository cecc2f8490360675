package org.onosbabel.lab.topology;

import java.util.List;

/** One end of a link. */
public final class Port {
    private final Node node;
    private final int number;
    private final List<Prefix> addresses;
    private final BabelOptions options;

    Port(Node node, int number, List<Prefix> addresses, BabelOptions options) {
        this.node = node;
        this.number = number;
        this.addresses = addresses;
        this.options = options;
    }

    public Node node() {
        return node;
    }

    public int number() {
        return number;
    }

    public List<Prefix> addresses() {
        return addresses;
    }

    /** What this port and its node set, without the topology's defaults. */
    public BabelOptions options() {
        return options;
    }

    @Override
    public String toString() {
        return node + " port " + number;
    }
}
