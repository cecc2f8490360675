package org.onosbabel.protocol.speaker;

import org.onosbabel.protocol.Metric;

/** How a link's cost follows from its Hellos (RFC 8966 appendix A.2). */
public enum LinkType {
    /** 2-out-of-3: the link has its nominal cost or is down. */
    WIRED(96, true) {
        @Override
        int rxcost(int nominal, HelloHistory multicast, HelloHistory unicast) {
            return multicast.received(3) >= 2 || unicast.received(3) >= 2
                    ? nominal
                    : Metric.INFINITY;
        }

        @Override
        int cost(int rxcost, int txcost) {
            return txcost;
        }
    },

    /** ETX: the cost rises with the loss of Multicast Hellos in both directions. */
    WIRELESS(256, false) {
        @Override
        int rxcost(int nominal, HelloHistory multicast, HelloHistory unicast) {
            int received = multicast.received(ETX_WINDOW);
            return received < 2
                    ? Metric.INFINITY
                    : Math.min(Metric.INFINITY, nominal * multicast.known(ETX_WINDOW) / received);
        }

        @Override
        int cost(int rxcost, int txcost) {
            return (int) Math.min(Metric.INFINITY, (long) Math.max(txcost, 256) * rxcost / 256);
        }
    };

    private static final int ETX_WINDOW = 6;

    private final int defaultRxcost;
    private final boolean defaultSplitHorizon;

    LinkType(int defaultRxcost, boolean defaultSplitHorizon) {
        this.defaultRxcost = defaultRxcost;
        this.defaultSplitHorizon = defaultSplitHorizon;
    }

    int defaultRxcost() {
        return defaultRxcost;
    }

    boolean defaultSplitHorizon() {
        return defaultSplitHorizon;
    }

    abstract int rxcost(int nominal, HelloHistory multicast, HelloHistory unicast);

    /** The cost of a link whose rxcost and txcost are both finite. */
    abstract int cost(int rxcost, int txcost);
}
