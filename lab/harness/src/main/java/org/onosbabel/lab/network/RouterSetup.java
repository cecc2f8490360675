package org.onosbabel.lab.network;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.onosbabel.lab.sandbox.Command;
import org.onosbabel.lab.sandbox.Daemon;
import org.onosbabel.lab.sandbox.LabException;
import org.onosbabel.lab.sandbox.TextFiles;
import org.onosbabel.lab.topology.Key;
import org.onosbabel.lab.topology.Port;
import org.onosbabel.lab.topology.Topology;

/** What every kind of router starts from: its part of the topology, and places for its files. */
final class RouterSetup {
    private final LinuxNode linux;
    private final Topology topology;
    private final Path state;
    private final Path logs;

    RouterSetup(LinuxNode linux, Topology topology, Path state, Path logs) {
        this.linux = linux;
        this.topology = topology;
        this.state = state;
        this.logs = logs;
    }

    LinuxNode linux() {
        return linux;
    }

    /** A directory for sockets and state, which goes with the lab. */
    Path state() {
        return state;
    }

    List<Port> babelPorts() {
        return topology.ports(linux.node()).stream()
                .filter(topology::speaksBabel)
                .collect(toList());
    }

    /** The options in force on a port that speaks Babel, apart from its keys. */
    Map<String, JsonNode> options(Port port) {
        Map<String, JsonNode> options = new LinkedHashMap<>();
        topology.options(port)
                .toJson()
                .without(List.of("passive", "keys"))
                .fields()
                .forEachRemaining(option -> options.put(option.getKey(), option.getValue()));
        return options;
    }

    List<Key> keys(Port port) {
        return topology.keys(port);
    }

    Path writeConfiguration(List<String> lines) {
        return TextFiles.write(
                logs.resolve(linux.node() + ".conf"), String.join("\n", lines) + "\n");
    }

    Daemon start(String program, Command command) {
        return command.start(
                program + " on " + linux.node(),
                logs.resolve(linux.node() + "-" + program + ".log"));
    }

    /** An option is never left out in silence: a test would then show less than it claims. */
    LabException lacks(String what) {
        return new LabException(linux.node() + ": " + linux.node().kind() + " has no " + what);
    }

    static long milliseconds(JsonNode seconds) {
        return Math.round(seconds.doubleValue() * 1000);
    }
}
