package org.onosbabel.lab.network;

import static java.util.stream.Collectors.toList;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.onosbabel.lab.sandbox.Command;
import org.onosbabel.lab.sandbox.Daemon;
import org.onosbabel.lab.sandbox.TextFiles;
import org.onosbabel.lab.sandbox.Wait;
import org.onosbabel.lab.topology.Port;
import org.onosbabel.lab.topology.RouteKey;
import org.onosbabel.lab.topology.Topology;

/** The babeld of a legacy router. */
public final class Babeld implements AutoCloseable {
    /**
     * babeld announces this kernel table, which forwards nothing. It must not import the main one:
     * 1.12.1 retracts the wrong prefix if a route that its filters deny sorts before the right one,
     * or is the next after it.
     */
    private static final int ANNOUNCED_TABLE = 100;

    private static final Map<String, String> OPTION_NAMES =
            Map.of(
                    "helloInterval", "hello-interval",
                    "updateInterval", "update-interval",
                    "splitHorizon", "split-horizon");

    private final LinuxNode linux;
    private final Path state;
    private final Daemon daemon;

    Babeld(LinuxNode linux, Topology topology, Path directory, Path logs) {
        this.linux = linux;
        String name = linux.node().name();
        state = directory;
        announce(linux.node().originates());
        Path file = TextFiles.write(logs.resolve(name + ".conf"), configuration(topology));
        daemon =
                linux.namespace()
                        .command("babeld", "-c", file.toString())
                        .start("babeld on " + name, logs.resolve(name + ".log"));
        daemon.awaitAnswer(dump());
    }

    private String configuration(Topology topology) {
        List<String> lines = new ArrayList<>();
        lines.add("pid-file " + state.resolve("pid"));
        lines.add("state-file " + state.resolve("state"));
        lines.add("local-path " + state.resolve("socket"));
        lines.add("random-id true");
        lines.add("link-detect true");
        lines.add("import-table " + ANNOUNCED_TABLE);
        lines.add("default type wired");
        for (Port port : topology.ports(linux.node())) {
            if (topology.speaksBabel(port)) {
                lines.add(interfaceLine(topology, port));
            }
        }
        // For the same fault: this martian is never announced, and precedes the denied addresses.
        lines.add("redistribute local ip ::1/128 allow");
        lines.add("redistribute local deny");
        lines.add("redistribute allow");
        return String.join("\n", lines) + "\n";
    }

    private static String interfaceLine(Topology topology, Port port) {
        StringBuilder line = new StringBuilder("interface ");
        line.append(LinuxNode.interfaceName(port.number()));
        var options = topology.options(port).toJson();
        options.remove("passive");
        options.fieldNames()
                .forEachRemaining(
                        name ->
                                line.append(' ')
                                        .append(OPTION_NAMES.getOrDefault(name, name))
                                        .append(' ')
                                        .append(options.get(name).asText()));
        return line.toString();
    }

    public LinuxNode linux() {
        return linux;
    }

    /** Originates more routes. */
    public void announce(Collection<RouteKey> routes) {
        routes.forEach(route -> DocumentationAddresses.check(linux.node().name(), route));
        linux.namespace().ip(routes.stream().map(r -> kernelRoute("add", r)).collect(toList()));
    }

    /**
     * Stops originating a route, written as in a topology file. Its addresses still answer. babeld
     * 1.12.1 cannot retract a host route, which is left to expire.
     */
    public void retract(String route) {
        linux.namespace().ip(kernelRoute("delete", RouteKey.parse(route)));
    }

    private static String kernelRoute(String verb, RouteKey route) {
        return "route " + verb + " " + route + " dev lo proto static table " + ANNOUNCED_TABLE;
    }

    /** Loses, or lets through, the daemon's unicast packets, its acknowledgments among them. */
    public void setUnicastLost(boolean lost) {
        String rule = (lost ? "add" : "delete") + " to fe80::/64 ipproto udp dport 6696 blackhole";
        linux.namespace().command("ip", "-6", "-batch", "-").input("rule " + rule + "\n").run();
    }

    public BabeldState state() {
        return new BabeldState(dump().run());
    }

    /** Waits until a route, written as in a topology file, is learnt and in use. */
    public void awaitRoute(String route) {
        RouteKey key = RouteKey.parse(route);
        Wait.until(
                linux.node() + " to learn " + key, this::state, s -> s.routeKeys().contains(key));
    }

    public void awaitNoRoute(String route) {
        RouteKey key = RouteKey.parse(route);
        Wait.until(
                linux.node() + " to lose " + key, this::state, s -> !s.routeKeys().contains(key));
    }

    private Command dump() {
        return linux.namespace()
                .command("socat", "-t", "10", "-", "UNIX-CONNECT:" + state.resolve("socket"))
                .input("dump\nquit\n");
    }

    @Override
    public void close() {
        daemon.close();
    }
}
