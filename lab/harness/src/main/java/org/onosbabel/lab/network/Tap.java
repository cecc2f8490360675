package org.onosbabel.lab.network;

import static java.util.stream.Collectors.toList;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.onosbabel.lab.sandbox.Daemon;
import org.onosbabel.lab.sandbox.LabException;
import org.onosbabel.lab.sandbox.Namespace;

/**
 * The IP packets that cross a link either way, one line of tcpdump's for each. Unlike a {@link
 * Capture} it works between two switches, and while the link has no carrier.
 */
public final class Tap implements AutoCloseable {
    private final Daemon tcpdump;
    private final Path log;

    Tap(Namespace namespace, String interfaceName, String filter, Path log) {
        this.log = log;
        tcpdump =
                namespace
                        .command(
                                "tcpdump",
                                "-tnl",
                                "--interface=" + interfaceName,
                                "--no-promiscuous-mode",
                                "--immediate-mode",
                                "--snapshot-length=2000",
                                "--buffer-size=8192",
                                "--relinquish-privileges=root",
                                filter)
                        .start("tcpdump", log);
        tcpdump.awaitOutput("listening on", Duration.ofSeconds(30));
    }

    /** The packets that tcpdump has printed so far. */
    public List<String> packets() {
        return tcpdump.output().lines().filter(line -> line.startsWith("IP")).collect(toList());
    }

    /** Stops watching, and returns the packets. It throws if tcpdump could not keep up. */
    public List<String> finish() {
        tcpdump.signal("TERM");
        tcpdump.awaitExit();
        if (!tcpdump.output().contains("\n0 packets dropped by kernel")) {
            throw new LabException("tcpdump missed packets; see " + log);
        }
        return packets();
    }

    @Override
    public void close() {
        tcpdump.close();
    }
}
