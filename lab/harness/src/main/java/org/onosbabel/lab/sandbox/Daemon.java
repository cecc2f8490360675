package org.onosbabel.lab.sandbox;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;

/** A process in the background, and its log. */
public final class Daemon implements AutoCloseable {
    private final String name;
    private final Process process;
    private final Path log;

    Daemon(String name, Process process, Path log) {
        this.name = name;
        this.process = process;
        this.log = log;
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    public String output() {
        return TextFiles.read(log);
    }

    /** Waits until the process has printed some text, and gives up early if it ends. */
    public void awaitOutput(String text, Duration deadline) {
        Wait.until(
                name + " to print \"" + text + "\"",
                deadline,
                whileAlive(this::output),
                output -> output.contains(text));
    }

    /** Waits until a command that talks to the process succeeds, and gives up early if it ends. */
    public void awaitAnswer(Command question) {
        Wait.until(
                name + " to answer", whileAlive(question::attempt), result -> result.status() == 0);
    }

    private <T> Supplier<T> whileAlive(Supplier<T> observe) {
        return () -> {
            checkAlive();
            return observe.get();
        };
    }

    public void checkAlive() {
        if (!process.isAlive()) {
            throw new LabException(
                    String.format(
                            "%s ended with status %d. Its output:%n%s",
                            name, process.exitValue(), output()));
        }
    }

    /** Sends a signal by name, such as {@code STOP}. */
    public void signal(String signal) {
        checkAlive();
        new Command("sh", "-c", "kill -" + signal + " " + process.pid()).run();
    }

    /** Waits for the process to end, and returns its exit status. */
    public int awaitExit() {
        Wait.until(name + " to end", handle()::isAlive, alive -> !alive);
        return process.onExit().join().exitValue();
    }

    /** Kills the process, even a frozen one. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
