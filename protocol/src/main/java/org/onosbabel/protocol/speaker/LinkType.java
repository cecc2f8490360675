package org.onosbabel.protocol.speaker;

import org.onosbabel.protocol.Metric;

/** How a link's cost follows from its Hellos (RFC 8966 appendix A.2), and its defaults. */
public enum LinkType {
    /** k-out-of-j: the link has its nominal cost or is down. */
    WIRED,

    /** ETX: the cost rises with the loss of Multicast Hellos in both directions. */
    WIRELESS,

    /** As wired, but of unknown length, so that its cost rises with its round-trip time. */
    TUNNEL;

    private static final int ETX_WINDOW = 6;
    private static final int ETX_UNIT = 256;
    private static final int WIRED_COST = 96;

    int defaultRxcost() {
        return this == WIRELESS ? ETX_UNIT : WIRED_COST;
    }

    int rxcost(InterfaceOptions options, HelloHistory multicast, HelloHistory unicast) {
        if (this == WIRELESS) {
            int received = multicast.received(ETX_WINDOW);
            return received < 2
                    ? Metric.INFINITY
                    : Math.min(
                            Metric.INFINITY,
                            options.rxcost * multicast.known(ETX_WINDOW) / received);
        }
        int counted = options.hellosCounted;
        int received = Math.max(multicast.received(counted), unicast.received(counted));
        return received >= options.hellosNeeded ? options.rxcost : Metric.INFINITY;
    }

    /** The cost of a link whose rxcost and txcost are both finite. */
    int cost(int rxcost, int txcost) {
        return this == WIRELESS
                ? (int)
                        Math.min(
                                Metric.INFINITY,
                                (long) Math.max(txcost, ETX_UNIT) * rxcost / ETX_UNIT)
                : txcost;
    }
}
