package org.onosbabel.lab.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.security.auth.module.UnixSystem;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;

/**
 * A set of network namespaces and a run directory, under a unique id. A watchdog process removes
 * them, and ends what was started in them, when this is closed or the JVM ends in any way.
 */
public final class Sandbox implements AutoCloseable {
    private final Process watchdog;
    private final Path runDirectory;
    private int directories;
    private boolean closed;

    private Sandbox(Process watchdog, Path runDirectory) {
        this.watchdog = watchdog;
        this.runDirectory = runDirectory;
    }

    /** Opens a sandbox, after sweeping away those whose owners are dead. */
    public static Sandbox open(Path projectRoot) {
        if (new UnixSystem().getUid() != 0) {
            throw new LabException("The lab makes network namespaces, which needs root: use sudo.");
        }
        Path script = projectRoot.resolve("lab/harness/watchdog.sh");
        Process watchdog = new Command("bash", script.toString()).spawn();
        try {
            String directory =
                    new BufferedReader(new InputStreamReader(watchdog.getInputStream(), UTF_8))
                            .readLine();
            if (directory == null) {
                throw new LabException("The lab's watchdog did not start: " + errors(watchdog));
            }
            Sandbox sandbox = new Sandbox(watchdog, Path.of(directory));
            // The watchdog would do without this, but the prompt would return before it was done.
            Runtime.getRuntime().addShutdownHook(new Thread(sandbox::close, "sandbox-close"));
            return sandbox;
        } catch (IOException e) {
            throw new LabException("Cannot talk to the lab's watchdog", e);
        }
    }

    public String id() {
        return String.valueOf(runDirectory.getFileName());
    }

    /** Makes a fresh directory for a daemon's state, with a path short enough for a socket. */
    public synchronized Path addDirectory(String role) {
        checkOpen();
        return TextFiles.directory(runDirectory.resolve(role + "-" + ++directories));
    }

    /** Makes a namespace with nothing in it but a loopback interface. */
    public synchronized Namespace addNamespace(String role) {
        checkOpen();
        Namespace namespace = new Namespace(id(), "babel-" + id() + "-" + role);
        new Command("ip", "netns", "add", namespace.name()).run();
        namespace.ip("link set lo up");
        // A new namespace inherits the host's IPv4 settings.
        namespace.sysctl(
                0, "ipv4/ip_forward", "ipv4/conf/all/rp_filter", "ipv4/conf/default/rp_filter");
        return namespace;
    }

    /** Makes a namespace that only carries frames, and whose kernel sends none of its own. */
    public Namespace addSilentNamespace(String role) {
        Namespace namespace = addNamespace(role);
        namespace.sysctl(1, "ipv6/conf/default/disable_ipv6");
        return namespace;
    }

    /** Returns when everything is gone. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            watchdog.getOutputStream().close();
            String errors = errors(watchdog);
            if (watchdog.onExit().join().exitValue() != 0) {
                throw new LabException("Lab " + id() + " was not wholly removed: " + errors);
            }
        } catch (IOException e) {
            throw new LabException("Cannot talk to the lab's watchdog", e);
        }
    }

    private void checkOpen() {
        if (closed) {
            throw new LabException("The lab is closed.");
        }
    }

    private static String errors(Process process) throws IOException {
        return new String(process.getErrorStream().readAllBytes(), UTF_8);
    }
}
