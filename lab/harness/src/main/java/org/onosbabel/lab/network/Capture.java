package org.onosbabel.lab.network;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toList;

import com.google.common.base.Splitter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.onosbabel.lab.sandbox.Daemon;
import org.onosbabel.lab.sandbox.Namespace;
import org.onosbabel.lab.sandbox.TextFiles;
import org.onosbabel.lab.sandbox.Wait;

/**
 * A recording of the frames that pass an interface one way, kept as a pcap file among the logs. It
 * can be read only while the interface has carrier.
 */
public final class Capture implements AutoCloseable {
    /** IEEE's EtherType for local experiments, which nothing in the lab answers. */
    private static final char MARKER_TYPE = 0x88b5;

    private static final String MARKER_FILTER = "ether proto " + (int) MARKER_TYPE;

    private static final int FILE_HEADER = 24;

    /** What precedes a frame's captured length in its record: the time. */
    private static final int RECORD_TIME = 8;

    private final LinuxNode linux;
    private final Namespace namespace;
    private final int port;
    private final Path file;
    private final Daemon tcpdump;

    Capture(LinuxNode linux, int port, String wanted, Path file) {
        this.linux = linux;
        this.port = port;
        this.file = file;
        namespace = linux.namespace();
        tcpdump =
                namespace
                        .command(
                                "tcpdump",
                                "--interface=" + LinuxNode.interfaceName(port),
                                "--no-promiscuous-mode",
                                "--immediate-mode",
                                "--packet-buffered",
                                "--snapshot-length=2000",
                                "--relinquish-privileges=root",
                                "-w",
                                file.toString(),
                                "(" + wanted + ") or " + MARKER_FILTER)
                        .start("tcpdump", Path.of(file + ".log"));
        tcpdump.awaitOutput("listening on", Duration.ofSeconds(30));
    }

    /**
     * Decodes what has arrived so far with tshark, checksum validation on. Returns one row of
     * fields for each frame that the display filter selects.
     */
    public List<List<String>> decode(String displayFilter, String... fields) {
        catchUp();
        List<String> words = new ArrayList<>(List.of("tshark", "-n", "-r", file.toString()));
        words.addAll(List.of("-o", "ip.check_checksum:TRUE", "-o", "udp.check_checksum:TRUE"));
        words.addAll(List.of("-Y", "(" + displayFilter + ") && eth.type != " + (int) MARKER_TYPE));
        words.addAll(List.of("-T", "fields"));
        for (String field : fields) {
            words.addAll(List.of("-e", field));
        }
        return namespace
                .command(words)
                .run()
                .lines()
                .map(Splitter.on('\t')::splitToList)
                .collect(toList());
    }

    /** Waits until the display filter selects at least {@code count} frames. */
    public void awaitFrames(String displayFilter, int count) {
        Wait.until(
                count + " frame(s) with " + displayFilter + " in " + file,
                () -> decode(displayFilter, "frame.number").size(),
                seen -> seen >= count);
    }

    /** What has arrived so far in tcpdump's words, which come far quicker than tshark's. */
    public String print() {
        catchUp();
        return namespace
                .command("tcpdump", "-tnev", "-r", file.toString(), "not " + MARKER_FILTER)
                .run();
    }

    /** Waits until a regular expression is found in tcpdump's words. */
    public void awaitText(String regex) {
        Wait.until(regex + " in " + file, this::print, Pattern.compile(regex).asPredicate());
    }

    /** The frames so far, octet for octet. */
    public List<byte[]> frames() {
        catchUp();
        // A copy without the markers.
        Path copy = Path.of(file + ".copy");
        namespace
                .command(
                        "tcpdump",
                        "-Z",
                        "root",
                        "-r",
                        file.toString(),
                        "-w",
                        copy.toString(),
                        "not " + MARKER_FILTER)
                .run();
        ByteBuffer pcap = ByteBuffer.wrap(TextFiles.read(copy).getBytes(ISO_8859_1));
        pcap.order(ByteOrder.nativeOrder()).position(FILE_HEADER);
        List<byte[]> frames = new ArrayList<>();
        while (pcap.hasRemaining()) {
            byte[] frame = new byte[pcap.getInt(pcap.position() + RECORD_TIME)];
            pcap.position(pcap.position() + RECORD_TIME + 2 * Integer.BYTES).get(frame);
            frames.add(frame);
        }
        return frames;
    }

    /** Frames are written in order: once a fresh marker is in the file, so is all before it. */
    private void catchUp() {
        String marker = UUID.randomUUID().toString();
        String localMac = "\2\0\0\0\0\0";
        String frame =
                localMac + localMac + (char) (MARKER_TYPE >> 8) + (char) (MARKER_TYPE & 0xff);
        linux.send(port, (frame + marker).getBytes(ISO_8859_1));
        Wait.until(
                "tcpdump to catch up in " + file,
                () -> TextFiles.read(file).contains(marker),
                written -> written);
    }

    @Override
    public void close() {
        tcpdump.close();
    }
}
