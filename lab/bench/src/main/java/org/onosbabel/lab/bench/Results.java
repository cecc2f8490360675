package org.onosbabel.lab.bench;

import com.google.common.base.Splitter;
import com.google.common.math.Quantiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.onosbabel.lab.sandbox.TextFiles;
import org.onosbabel.lab.topology.Node;

/** Every run's value of every figure. A figure's name ends in its unit. */
final class Results {
    static final Node.Kind OURS = Node.Kind.SWITCH;
    static final List<Node.Kind> PEERS = List.of(Node.Kind.BABELD, Node.Kind.BIRD, Node.Kind.FRR);

    /** The seconds that a router gets to learn a table or to fail over. */
    static final double BOUND = 40;

    static final double UNFINISHED = Double.POSITIVE_INFINITY;

    private final Map<String, List<Double>> values = new TreeMap<>();
    private final Set<String> measured = new HashSet<>();

    static Results unrecorded() {
        return new Results();
    }

    /** Starts from a file, if it is there. What is measured again replaces what that holds. */
    static Results read(Path file) {
        Results results = new Results();
        if (Files.exists(file)) {
            for (String line : Splitter.on('\n').omitEmptyStrings().split(TextFiles.read(file))) {
                List<String> words = Splitter.on('\t').splitToList(line);
                results.values.put(
                        words.get(0) + "\t" + words.get(1),
                        words.stream().skip(2).map(Double::valueOf).collect(Collectors.toList()));
            }
        }
        return results;
    }

    synchronized void write(Path file) {
        StringBuilder text = new StringBuilder();
        values.forEach(
                (key, runs) -> {
                    text.append(key);
                    runs.forEach(value -> text.append('\t').append(exact(value)));
                    text.append('\n');
                });
        TextFiles.write(file, text.toString());
    }

    synchronized void add(String figure, Node.Kind kind, double value) {
        String key = figure + "\t" + kind;
        if (measured.add(key)) {
            values.remove(key);
        }
        values.computeIfAbsent(key, absent -> new ArrayList<>()).add(value);
        System.out.printf("    %-24s %-7s %s%n", figure, kind, exact(value));
    }

    /** NaN if it was not measured. */
    synchronized double median(String figure, Node.Kind kind) {
        List<Double> runs = runs(figure, kind);
        return runs.isEmpty() ? Double.NaN : Quantiles.median().compute(runs);
    }

    synchronized double worst(String figure, Node.Kind kind) {
        return runs(figure, kind).stream().max(Double::compare).orElse(Double.NaN);
    }

    double bestPeer(String figure) {
        return PEERS.stream().map(peer -> median(figure, peer)).min(Double::compare).orElseThrow();
    }

    synchronized List<Double> runs(String figure, Node.Kind kind) {
        return List.copyOf(values.getOrDefault(figure + "\t" + kind, List.of()));
    }

    private static String exact(double value) {
        return String.format(Locale.ROOT, "%.4f", value).replaceAll("\\.?0*$", "");
    }
}
