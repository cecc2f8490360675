package org.onosbabel.lab.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channel;
import java.nio.channels.ClosedChannelException;

/** Threads that run until their channel is closed. */
final class Threads {
    /** What such a thread does. */
    interface Loop {
        void run() throws IOException;
    }

    private Threads() {}

    static void start(String name, Loop loop) {
        Thread thread = new Thread(() -> run(loop), name);
        thread.setDaemon(true);
        thread.start();
    }

    static void close(Channel... channels) {
        try {
            for (Channel channel : channels) {
                channel.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void run(Loop loop) {
        try {
            loop.run();
        } catch (ClosedChannelException e) {
            // Its normal end.
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
