package org.onosbabel.protocol;

/** The additive metric (RFC 8966 section 3.5.2). */
public final class Metric {
    public static final int INFINITY = 0xffff;

    private Metric() {}

    /** A cost of 0 counts as 1: loop freedom needs a strictly monotonic metric. */
    public static int add(int cost, int metric) {
        return Math.min(INFINITY, Math.max(cost, 1) + metric);
    }
}
