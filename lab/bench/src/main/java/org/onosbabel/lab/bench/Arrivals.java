package org.onosbabel.lab.bench;

import java.util.Arrays;

/** When each probe to one destination left and arrived, in seconds. */
final class Arrivals {
    private double[] sentAt = new double[4096];

    /** Zero for a probe that has not arrived. */
    private double[] arrivedAt = new double[sentAt.length];

    private int sent;
    private int newest = -1;
    private double first = Double.POSITIVE_INFINITY;

    /** Returns the probe's number. */
    synchronized int sent(double time) {
        if (sent == sentAt.length) {
            sentAt = Arrays.copyOf(sentAt, 2 * sent);
            arrivedAt = Arrays.copyOf(arrivedAt, 2 * sent);
        }
        sentAt[sent] = time;
        return sent++;
    }

    synchronized void arrived(int number, double time) {
        arrivedAt[number] = time;
        newest = Math.max(newest, number);
        first = Math.min(first, time);
    }

    synchronized double first() {
        return first;
    }

    /** Whether a probe that left after this time has arrived. */
    synchronized boolean flowsAfter(double time) {
        return newest >= 0 && sentAt[newest] > time;
    }

    /** The sending time that lost probes stand for. Those after the newest may be on their way. */
    synchronized double lostSince(double time) {
        double lost = 0;
        for (int i = 0; i < newest; i++) {
            if (sentAt[i] >= time && arrivedAt[i] == 0) {
                lost += sentAt[i + 1] - sentAt[i];
            }
        }
        return lost;
    }

    /** The longest time with no arrival, whether probes were lost or only held up. */
    synchronized double longestGapSince(double time) {
        double longest = 0;
        double last = time;
        for (int i = 0; i <= newest; i++) {
            if (arrivedAt[i] > last) {
                longest = Math.max(longest, arrivedAt[i] - last);
                last = arrivedAt[i];
            }
        }
        return longest;
    }
}
