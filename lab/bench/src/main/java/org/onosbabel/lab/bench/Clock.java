package org.onosbabel.lab.bench;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.onosbabel.lab.sandbox.LabException;

/** Time in seconds, and waits that look seldom enough not to disturb what is measured. */
final class Clock {
    private static final long EPOCH = System.nanoTime();
    private static final double DEADLINE = 120;

    private Clock() {}

    static double now() {
        return (System.nanoTime() - EPOCH) / 1e9;
    }

    static void pause(double seconds) {
        pauseUntil(now() + seconds);
    }

    static void pauseUntil(double time) {
        while (now() < time) {
            LockSupport.parkNanos((long) ((time - now()) * 1e9));
        }
    }

    /** So that a failure falls anywhere between two Hellos, or two polls. */
    static void pauseUpTo(double seconds) {
        pause(ThreadLocalRandom.current().nextDouble(seconds));
    }

    static boolean within(double seconds, double period, BooleanSupplier condition) {
        double deadline = now() + seconds;
        while (!condition.getAsBoolean()) {
            if (now() > deadline) {
                return false;
            }
            pause(period);
        }
        return true;
    }

    static void await(String what, double period, BooleanSupplier condition) {
        if (!within(DEADLINE, period, condition)) {
            throw new LabException("Waited " + (int) DEADLINE + " s for " + what);
        }
    }
}
