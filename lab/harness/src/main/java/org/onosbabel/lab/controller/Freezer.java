package org.onosbabel.lab.controller;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;
import org.onosbabel.lab.sandbox.Command;

/** Stops processes dead, their connections still open. */
final class Freezer {
    private Freezer() {}

    static void whileFrozen(Stream<ProcessHandle> processes, Runnable action) {
        String pids = processes.map(each -> Long.toString(each.pid())).collect(joining(" "));
        new Command("sh", "-c", "kill -STOP " + pids).run();
        try {
            action.run();
        } finally {
            new Command("sh", "-c", "kill -CONT " + pids).run();
        }
    }
}
