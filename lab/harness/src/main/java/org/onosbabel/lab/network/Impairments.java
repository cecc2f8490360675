package org.onosbabel.lab.network;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import org.onosbabel.lab.sandbox.Daemon;
import org.onosbabel.lab.sandbox.Namespace;

/** Makes the link of one Linux port lossy or slow, on kernels that lack netem too. */
public final class Impairments {
    /** Offsets are from the IPv6 header, for a Hello that is its packet's first TLV. */
    private static final String ODD_HELLO = "udp port 6696 and ip6[52] = 4 and ip6[57] & 1 = 1";

    /** A compiled filter returns the snapshot length on a match, and to tc 2 means "drop". */
    private static final String DROP = "--snapshot-length=2";

    /** A neighbour that does not exist, so that whatever is sent to it ends with the link. */
    private static final String SINK = "203.0.113.254";

    private final Namespace namespace;
    private final String device;
    private final Path loadLog;

    Impairments(Namespace namespace, String device, Path loadLog) {
        this.namespace = namespace;
        this.device = device;
        this.loadLog = loadLog;
    }

    /** Loses every other Hello that the node sends, with the rest of its packet. */
    public void loseHalfOfHellosSent() {
        loseHalfOfHellos("egress");
    }

    public void loseHalfOfHellosReceived() {
        loseHalfOfHellos("ingress");
    }

    private void loseHalfOfHellos(String hook) {
        String program =
                namespace
                        .command("tcpdump", "-ddd", "--linktype=EN10MB", DROP, ODD_HELLO)
                        .run()
                        .lines()
                        .collect(joining(","));
        tc("qdisc replace dev " + device + " clsact");
        tc("filter add dev " + device + " " + hook + " bpf da bytecode '" + program + "'");
    }

    /**
     * Delays what the node sends by 0.6 to 0.8 s, until the result is closed or for two minutes.
     * The delay is a standing queue of four large frames, with room left for small ones.
     */
    public Daemon congest() {
        tc("qdisc replace dev " + device + " root tbf rate 50kbit burst 1600 limit 6100");
        namespace.ip("neighbour replace " + SINK + " lladdr 02:00:00:00:00:00 dev " + device);
        String ping = "ping -q -r -i 0.02 -s 1200 -S 100000 -c 6000 -w 120 -I " + device;
        return namespace.command((ping + " " + SINK).split(" ")).start("The load", loadLog);
    }

    /** Loses, or lets through, all that the node sends. The link keeps its carrier. */
    public void setSilent(boolean silent) {
        tc("qdisc " + (silent ? "add" : "delete") + " dev " + device + " root pfifo limit 0");
    }

    private void tc(String command) {
        namespace.command("tc", "-batch", "-").input(command + "\n").run();
    }
}
