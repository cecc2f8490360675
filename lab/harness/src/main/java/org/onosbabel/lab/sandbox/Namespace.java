package org.onosbabel.lab.sandbox;

import java.util.List;
import java.util.Map;

/** A network namespace of a {@link Sandbox}. */
public final class Namespace implements AutoCloseable {
    /** The watchdog ends the processes that carry their lab's id in this variable. */
    private static final String MARK = "ONOS_BABEL_LAB";

    private final String labId;
    private final String name;

    Namespace(String labId, String name) {
        this.labId = labId;
        this.name = name;
    }

    /** The name that {@code ip netns} knows. */
    public String name() {
        return name;
    }

    public Command command(String... words) {
        return command(List.of(words));
    }

    public Command command(List<String> words) {
        return new Command(List.of("ip", "netns", "exec", name), words)
                .environment(Map.of(MARK, labId, "LC_ALL", "C.UTF-8"));
    }

    /** Runs {@code ip} commands, each given without the leading "ip". */
    public void ip(String... commands) {
        ip(List.of(commands));
    }

    public void ip(List<String> commands) {
        command("ip", "-batch", "-").input(String.join("\n", commands) + "\n").run();
    }

    /** Sets a sysctl by its path under /proc/sys/net, the tree that each namespace has its own. */
    public void sysctl(String path, int value) {
        command("tee", "/proc/sys/net/" + path).input(value + "\n").run();
    }

    /** Deletes the namespace. End its processes first: the watchdog finds them through it. */
    @Override
    public void close() {
        new Command("ip", "netns", "delete", name).run();
    }
}
