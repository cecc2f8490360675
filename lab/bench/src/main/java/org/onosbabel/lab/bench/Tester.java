package org.onosbabel.lab.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.onosbabel.lab.bench.micro.Dumps;
import org.onosbabel.lab.network.LinuxNode;
import org.onosbabel.lab.sandbox.Command;
import org.onosbabel.lab.sandbox.LabException;
import org.onosbabel.lab.sandbox.TextFiles;
import org.onosbabel.protocol.Address;

/**
 * The benchmark's own network namespace. It holds the far end of every link on which it feeds or
 * probes, so that one clock times all.
 */
final class Tester {
    /** The routing table that takes every address of a fed table as the tester's own. */
    private static final int SINK_TABLE = 99;

    private final AtomicInteger plugs = new AtomicInteger(1000);

    Tester() {
        if (new Command("ip", "-o", "link", "show", "up").run().lines().count() > 1) {
            throw new LabException("The benchmark needs a fresh network namespace: use lab/run.");
        }
        sysctl("conf/default/accept_dad", 0);
        sysctl("conf/default/accept_ra", 0);
        sysctl("conf/default/addr_gen_mode", 1);
        // Own addresses come last, so that a probe from one to another takes the wire.
        ip(
                "rule add pref 30000 lookup local",
                "rule delete pref 0",
                "route add local " + Dumps.RANGE + " dev lo table " + SINK_TABLE);
    }

    /** Takes over one of a host's ports. It goes when the network does. */
    Plug adopt(LinuxNode host, int port) {
        Plug plug = new Plug(plugs.incrementAndGet());
        host.namespace()
                .ip(
                        String.format(
                                "link set %s netns %d name %s",
                                LinuxNode.interfaceName(port),
                                ProcessHandle.current().pid(),
                                plug.name));
        plug.setUp(true);
        return plug;
    }

    private static void ip(String... commands) {
        new Command("ip", "-6", "-batch", "-").input(String.join("\n", commands) + "\n").run();
    }

    private static void sysctl(String path, int value) {
        TextFiles.write(Path.of("/proc/sys/net/ipv6", path), value + "\n");
    }

    /** The tester's end of one link. */
    static final class Plug {
        final String name;
        final Address linkLocal;
        private final int number;

        private Plug(int number) {
            this.number = number;
            name = "t" + number;
            linkLocal = Address.linkLocal(number);
        }

        /** The far end loses or regains carrier. */
        void setUp(boolean up) {
            if (up) {
                ip(
                        "link set " + name + " up",
                        "address add " + linkLocal + "/64 nodad dev " + name);
            } else {
                ip("link set " + name + " down");
            }
        }

        /** Makes this a host on a /64, whose packets all go to the gateway there. */
        void beHost(String address, String gateway) {
            // The gateway must stay resolved while its controller is frozen.
            sysctl("neigh/" + name + "/delay_first_probe_time", 3600);
            ip(
                    "address add " + address + "/64 nodad dev " + name,
                    "route add default via " + gateway + " dev " + name + " table " + number,
                    "rule add pref 10 from " + address + " iif lo lookup " + number);
        }

        /** Takes what arrives here for a fed table. On other plugs it is dropped. */
        void beSink() {
            ip("rule add pref 20 iif " + name + " lookup " + SINK_TABLE);
        }

        NetworkInterface device() throws IOException {
            return NetworkInterface.getByName(name);
        }

        InetSocketAddress scoped(Address address, int port) {
            try {
                return new InetSocketAddress(
                        Inet6Address.getByAddress(null, address.octets(), device().getIndex()),
                        port);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
