package org.onosbabel.simulator.scenario;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onosbabel.simulator.network.Delay;

/** The words of one line of a scenario, taken in turn. It knows its place, for complaints. */
final class Line {
    private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();
    private static final String NUMBER = "([0-9]+\\.?[0-9]*|\\.[0-9]+)";
    private static final Pattern TIME = Pattern.compile(NUMBER + "(s|ms)?");
    private static final Pattern PERCENTAGE = Pattern.compile(NUMBER + "%");
    private static final BigDecimal DAY = BigDecimal.valueOf(86_400_000);

    private final String place;
    private final List<String> words;
    private int next;

    Line(String place, String text) {
        this.place = place;
        int comment = text.indexOf('#');
        String code = comment < 0 ? text : text.substring(0, comment);
        words = WORDS.splitToList(code.toLowerCase(Locale.ROOT));
    }

    boolean hasNext() {
        return next < words.size();
    }

    /** The words not yet taken. */
    String remainder() {
        return String.join(" ", words.subList(next, words.size()));
    }

    String takeRemainder(String what) {
        require(hasNext(), what + " is missing");
        String text = remainder();
        next = words.size();
        return text;
    }

    String word(String what) {
        require(hasNext(), what + " is missing");
        return words.get(next++);
    }

    /** In milliseconds. */
    long time() {
        String word = word("a time");
        Matcher matcher = TIME.matcher(word);
        require(matcher.matches(), quote(word) + " is not a time, such as 30, 0.5 or 20ms");
        BigDecimal millis =
                new BigDecimal(matcher.group(1)).movePointRight(word.endsWith("ms") ? 0 : 3);
        require(millis.compareTo(DAY) <= 0, word + " is more than a day");
        require(millis.stripTrailingZeros().scale() <= 0, word + " is finer than a millisecond");
        return millis.longValueExact();
    }

    Delay delay() {
        long min = time();
        long max = hasNext() ? time() : min;
        require(min <= max, "the shortest time must come first");
        return new Delay(min, max);
    }

    double probability() {
        String word = word("a percentage");
        Matcher matcher = PERCENTAGE.matcher(word);
        require(
                matcher.matches() && Double.parseDouble(matcher.group(1)) <= 100,
                quote(word) + " is not a percentage from 0% to 100%");
        return Double.parseDouble(matcher.group(1)) / 100;
    }

    void require(boolean condition, String reason) {
        if (!condition) {
            throw mistake(reason);
        }
    }

    InputException mistake(String reason) {
        return new InputException(place + ": " + reason);
    }

    static String quote(String word) {
        return '"' + word + '"';
    }
}
