package org.onosbabel.lab.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A program to run, with its arguments, environment and input. */
public final class Command {
    private static final int DEADLINE_SECONDS = 90;

    private final ProcessBuilder builder;
    private final String text;
    private byte[] input = new byte[0];

    /** A command in the JVM's own network namespace. */
    public Command(String... words) {
        this(List.of(), List.of(words));
    }

    Command(List<String> wrapper, List<String> words) {
        // In a session of its own, Ctrl-C does not reach it, and the lab ends in good order.
        List<String> all = new ArrayList<>(List.of("setsid"));
        all.addAll(wrapper);
        all.addAll(words);
        builder = new ProcessBuilder(all);
        text = String.join(" ", all.subList(1, all.size()));
    }

    public Command environment(Map<String, String> variables) {
        builder.environment().putAll(variables);
        return this;
    }

    public Command input(byte[] bytes) {
        input = bytes.clone();
        return this;
    }

    public Command input(String lines) {
        return input(lines.getBytes(UTF_8));
    }

    /** Runs to the end and returns the output. A failure throws. */
    public String run() {
        Result result = attempt();
        if (result.status() != 0) {
            throw new LabException("`" + text + "` failed: " + result);
        }
        return result.output();
    }

    /** Runs to the end, whatever the exit status. */
    public Result attempt() {
        Process process = spawn();
        try {
            Future<String> output = drain(process.getInputStream());
            Future<String> errors = drain(process.getErrorStream());
            feed(process);
            int status = process.onExit().get(DEADLINE_SECONDS, TimeUnit.SECONDS).exitValue();
            return new Result(status, output.get(), errors.get());
        } catch (TimeoutException e) {
            throw new LabException("`" + text + "` did not end in " + DEADLINE_SECONDS + " s", e);
        } catch (ExecutionException e) {
            throw new LabException("Cannot read the output of `" + text + "`", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LabException("Interrupted during `" + text + "`", e);
        } finally {
            process.destroyForcibly();
        }
    }

    /** Starts in the background, with all output going to a log. */
    public Daemon start(String name, Path log) {
        builder.redirectErrorStream(true).redirectOutput(log.toFile());
        return new Daemon(name, spawn(), log);
    }

    /** Starts with pipes for the standard streams. The caller ends the process. */
    public Process spawn() {
        try {
            return builder.start();
        } catch (IOException e) {
            throw new LabException("Cannot start `" + text + "`: " + e.getMessage(), e);
        }
    }

    private void feed(Process process) {
        try (OutputStream stream = process.getOutputStream()) {
            stream.write(input);
        } catch (IOException e) {
            // It stopped reading; its status and its errors say why.
        }
    }

    private static Future<String> drain(InputStream stream) {
        FutureTask<String> task = new FutureTask<>(() -> new String(stream.readAllBytes(), UTF_8));
        Thread thread = new Thread(task, "command-output");
        thread.setDaemon(true);
        thread.start();
        return task;
    }

    /** How a command ended. */
    public static final class Result {
        private final int status;
        private final String output;
        private final String errors;

        private Result(int status, String output, String errors) {
            this.status = status;
            this.output = output;
            this.errors = errors;
        }

        public int status() {
            return status;
        }

        public String output() {
            return output;
        }

        @Override
        public String toString() {
            return ("exit status " + status + "\n" + output + errors).strip();
        }
    }
}
