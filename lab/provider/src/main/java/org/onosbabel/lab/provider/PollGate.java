package org.onosbabel.lab.provider;

/**
 * Decides whether one switch's flow tables are polled this period. Stock ONOS also holds back while
 * a reply is outstanding and during a burst of writes, so a large batch reaches ADDED late.
 */
final class PollGate {
    private static final int PERIODS_TO_AWAIT_A_REPLY = 5;

    // Stock ONOS's 50 and 500 writes a second, over a period of 5 seconds.
    private static final long NEVER_A_BURST = 250;
    private static final long ALWAYS_A_BURST = 2500;

    private long writes;
    private long earlierWrites;
    private int periodsToWait;

    synchronized void wrote(int flowMods) {
        writes += flowMods;
    }

    synchronized void replied() {
        periodsToWait = 0;
    }

    /** Ends a period, and tells whether to poll now. */
    synchronized boolean tick() {
        boolean burst =
                writes > Math.max(NEVER_A_BURST, Math.min(2 * earlierWrites, ALWAYS_A_BURST));
        earlierWrites = writes;
        writes = 0;
        if (periodsToWait > 0) {
            periodsToWait--;
            return false;
        }
        if (!burst) {
            periodsToWait = PERIODS_TO_AWAIT_A_REPLY;
        }
        return !burst;
    }
}
