package org.onosbabel.lab.controller;

import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ServerSocket;
import java.net.Socket;
import org.onosbabel.lab.sandbox.LabException;
import org.onosbabel.lab.sandbox.Namespace;

/** Makes the web port of a controller in a namespace reachable from the host's loopback only. */
public final class WebRelay implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";

    private final ServerSocket listener;

    /** Takes the port at once, so that a clash shows before the slow boot. 0 picks a free one. */
    public WebRelay(int port) {
        try {
            listener = new ServerSocket(port, 0, InetAddresses.forString(LOOPBACK));
        } catch (IOException e) {
            throw new LabException(
                    String.format(
                            "Cannot listen on %s:%d (%s). Choose another port with --port.",
                            LOOPBACK, port, e.getMessage()),
                    e);
        }
    }

    public String url() {
        return "http://" + LOOPBACK + ":" + listener.getLocalPort();
    }

    /** Relays connections in the background until closed. */
    public void serve(Namespace namespace) {
        serve(namespace, Rest.PORT);
    }

    /** The same, to another of the namespace's ports. */
    public void serve(Namespace namespace, int port) {
        inBackground(
                () -> {
                    while (!listener.isClosed()) {
                        Socket client = listener.accept();
                        inBackground(() -> relay(client, namespace, port));
                    }
                });
    }

    /** Java cannot open a socket in another namespace, so a socat there carries each connection. */
    private static void relay(Socket client, Namespace namespace, int port) throws IOException {
        Process socat = namespace.command("socat", "-", "TCP:" + LOOPBACK + ":" + port).spawn();
        try (client) {
            inBackground(
                    () -> {
                        try (OutputStream toOnos = socat.getOutputStream()) {
                            copy(client.getInputStream(), toOnos);
                        }
                    });
            copy(socat.getInputStream(), client.getOutputStream());
        } finally {
            socat.destroy();
        }
    }

    /** Unlike {@link InputStream#transferTo}, holds nothing back in a buffer. */
    private static void copy(InputStream from, OutputStream to) throws IOException {
        byte[] buffer = new byte[8192];
        for (int count = from.read(buffer); count >= 0; count = from.read(buffer)) {
            to.write(buffer, 0, count);
            to.flush();
        }
    }

    private static void inBackground(Transfer transfer) {
        Thread thread =
                new Thread(
                        () -> {
                            try {
                                transfer.run();
                            } catch (IOException e) {
                                // One side hung up, which is how every transfer ends.
                            }
                        },
                        "web-relay");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        try {
            listener.close();
        } catch (IOException e) {
            throw new LabException("Cannot close " + url(), e);
        }
    }

    private interface Transfer {
        void run() throws IOException;
    }
}
