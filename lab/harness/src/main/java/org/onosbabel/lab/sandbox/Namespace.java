package org.onosbabel.lab.sandbox;

import java.util.ArrayList;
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
        if (!commands.isEmpty()) {
            command("ip", "-batch", "-").input(String.join("\n", commands) + "\n").run();
        }
    }

    /** Sets sysctls by their paths under /proc/sys/net, a tree that each namespace has its own. */
    public void sysctl(int value, String... paths) {
        List<String> words = new ArrayList<>(List.of("tee"));
        for (String path : paths) {
            words.add("/proc/sys/net/" + path);
        }
        command(words).input(value + "\n").run();
    }

    /** Deletes the namespace. End its processes first: the watchdog finds them through it. */
    @Override
    public void close() {
        new Command("ip", "netns", "delete", name).run();
    }
}
