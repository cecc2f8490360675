package org.onosbabel.lab.network;

import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.stream.IntStream;
import org.onosbabel.lab.sandbox.Daemon;
import org.onosbabel.lab.sandbox.Wait;

/** Every change to a Linux node's routes, however brief, as {@code ip monitor} prints it. */
public final class RouteMonitor implements AutoCloseable {
    /** In a table that neither forwards nor is announced. */
    private static final String MARKER = "unreachable 2001:db8:dead::/48 table 200 metric ";

    private final LinuxNode linux;
    private final Daemon monitor;
    private int markers;

    public RouteMonitor(LinuxNode linux) {
        this.linux = linux;
        monitor =
                linux.namespace()
                        .command("ip", "monitor", "route")
                        .start("ip monitor", linux.newFile("routes.log"));
        catchUp();
    }

    /** The changes so far that removed a prefix's route or made it unreachable. */
    public List<String> losses(List<String> prefixes) {
        catchUp();
        return monitor.output()
                .lines()
                .filter(line -> line.startsWith("Deleted ") || line.startsWith("unreachable "))
                .filter(line -> prefixes.stream().anyMatch(each -> line.contains(" " + each + " ")))
                .collect(toList());
    }

    /** The monitor says nothing when it has begun to listen, so each try is a new marker. */
    private void catchUp() {
        int first = markers + 1;
        Wait.until(
                "ip monitor to catch up on " + linux.node(),
                () -> {
                    String seen = monitor.output();
                    String route = MARKER + ++markers;
                    linux.namespace().ip("route add " + route, "route delete " + route);
                    return seen;
                },
                seen ->
                        IntStream.rangeClosed(first, markers)
                                .anyMatch(
                                        n ->
                                                seen.matches(
                                                        "(?s).*dead::/48[^\n]* metric "
                                                                + n
                                                                + " .*")));
    }

    @Override
    public void close() {
        monitor.close();
    }
}
