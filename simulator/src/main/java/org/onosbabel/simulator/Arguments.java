package org.onosbabel.simulator;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onosbabel.simulator.scenario.InputException;

/** One command's operands and options. */
final class Arguments {
    static final String TRACE = "--trace";
    private static final String HINT = "; see simulator/run --help";

    final List<String> operands = new ArrayList<>();
    private final Map<String, String> options = new HashMap<>();

    Arguments(List<String> words, int minOperands, int maxOperands, String... known) {
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (!word.startsWith("--")) {
                operands.add(word);
            } else if (!List.of(known).contains(word)) {
                throw new InputException(word + " is not one of " + List.of(known) + HINT);
            } else if (word.equals(TRACE)) {
                options.put(word, "");
            } else if (rest.hasNext()) {
                options.put(word, rest.next());
            } else {
                throw new InputException(word + " needs a value" + HINT);
            }
        }
        if (operands.size() < minOperands) {
            throw new InputException("an argument is missing" + HINT);
        }
        if (operands.size() > maxOperands) {
            throw new InputException(
                    operands.get(maxOperands) + " is one argument too many" + HINT);
        }
    }

    @Nullable String text(String option) {
        return options.get(option);
    }

    long number(String option, long fallback, long min, long max) {
        String text = options.get(option);
        return text == null ? fallback : number(option, text, min, max);
    }

    static long number(String name, String text, long min, long max) {
        Long value = Longs.tryParse(text);
        if (value == null || value < min || value > max) {
            throw new InputException(
                    name + " must be a whole number from " + min + " to " + max + ", not " + text);
        }
        return value;
    }
}
