package org.onosbabel.lab;

import static java.util.stream.Collectors.toList;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.onosbabel.lab.network.LinuxNode;
import org.onosbabel.lab.sandbox.Daemon;
import org.onosbabel.lab.sandbox.Wait;

/** A hundred echo requests a second, for two minutes at most, of which none may be lost. */
final class SteadyPing implements AutoCloseable {
    private static final Pattern REPLY = Pattern.compile("bytes from .* icmp_seq=(\\d+) ttl");
    private static final int MARGIN = 20;

    private final Daemon ping;

    SteadyPing(LinuxNode sender, String source, String destination, Path log) {
        sender.awaitPing(source, destination);
        // With -w, an ICMP error would end it.
        String command = "ping -n -i 0.01 -c 12000 -I " + source + " " + destination;
        ping = sender.namespace().command(command.split(" ")).start("The steady ping", log);
        assertNoneLost();
    }

    /** Waits until replies still come, and then for each that is missing before them. */
    void assertNoneLost() {
        int last = answered().last() + MARGIN;
        Wait.until("replies to go on", () -> answered().last(), seq -> seq >= last);
        Wait.until(
                "the replies that are missing of " + last,
                Duration.ofSeconds(10),
                () -> {
                    Set<Integer> answered = answered();
                    return IntStream.range(1, last)
                            .filter(seq -> !answered.contains(seq))
                            .boxed()
                            .collect(toList());
                },
                List::isEmpty);
    }

    private TreeSet<Integer> answered() {
        TreeSet<Integer> seqs = new TreeSet<>(Set.of(0));
        REPLY.matcher(ping.output())
                .results()
                .forEach(reply -> seqs.add(Integer.valueOf(reply.group(1))));
        return seqs;
    }

    @Override
    public void close() {
        ping.close();
    }
}
