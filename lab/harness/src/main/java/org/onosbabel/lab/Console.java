package org.onosbabel.lab;

import com.google.common.base.Strings;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** The demo's output: headings, timed steps and aligned tables, in plain ASCII. */
final class Console {
    private final PrintStream out;
    private int headings;
    private volatile boolean silenced;

    Console(PrintStream out) {
        this.out = out;
    }

    /** Prints a last line. The noise of whatever is then cut short is not shown. */
    void farewell(String line) {
        print("\n" + line + "\n");
        silence();
    }

    void silence() {
        silenced = true;
    }

    void line(String text) {
        print(text + "\n");
    }

    void heading(String title) {
        String text = ++headings + ". " + title;
        line("\n" + text + "\n" + "-".repeat(text.length()));
    }

    /** Says what is about to happen, does it, and says how long it took. */
    void step(String what, Runnable work) {
        print("  " + what + " ... ");
        Instant start = Instant.now();
        work.run();
        long millis = Duration.between(start, Instant.now()).toMillis();
        line(String.format("done (%.1f s)", millis / 1000.0));
    }

    /** Prints rows in aligned columns, with a blank line before them. */
    void table(List<List<String>> rows) {
        int[] widths = new int[rows.get(0).size()];
        for (List<String> row : rows) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], row.get(i).length());
            }
        }
        line("");
        for (List<String> row : rows) {
            StringBuilder text = new StringBuilder("  ");
            for (int i = 0; i < widths.length; i++) {
                text.append(Strings.padEnd(row.get(i), widths[i] + 3, ' '));
            }
            line(text.toString().stripTrailing());
        }
    }

    boolean isSilenced() {
        return silenced;
    }

    private void print(String text) {
        if (!silenced) {
            out.print(text);
            out.flush();
        }
    }
}
