package org.onosbabel.app.service;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.onosbabel.app.router.Tap;

/** Gathers frames into a pcap file. */
final class Capture implements Tap {
    private static final int MAGIC = 0xa1b2c3d4;
    private static final int VERSION = 2 << 16 | 4;
    private static final int SNAP_LENGTH = 65_535;
    private static final int ETHERNET = 1;

    private final ByteArrayDataOutput out = ByteStreams.newDataOutput();
    private final CountDownLatch wanted;

    Capture(int packets) {
        wanted = new CountDownLatch(packets);
        IntStream.of(MAGIC, VERSION, 0, 0, SNAP_LENGTH, ETHERNET).forEach(out::writeInt);
    }

    @Override
    public synchronized void frame(byte[] bytes) {
        if (wanted.getCount() > 0) {
            Instant now = Instant.now();
            IntStream.of(
                            (int) now.getEpochSecond(),
                            now.get(ChronoField.MICRO_OF_SECOND),
                            bytes.length,
                            bytes.length)
                    .forEach(out::writeInt);
            out.write(bytes);
            wanted.countDown();
        }
    }

    /** Says whether it has all its packets. */
    boolean await(Duration time) {
        try {
            return wanted.await(time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    synchronized byte[] bytes() {
        return out.toByteArray();
    }
}
