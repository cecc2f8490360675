package org.onosbabel.app.config;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Ascii;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.config.InvalidFieldException;

/** A value of the configuration, which knows its path and refuses what it should not be. */
final class Field {
    private static final int MAX_QUOTE = 60;

    private final String path;
    private final JsonNode value;

    Field(String path, JsonNode value) {
        this.path = path;
        this.value = value;
    }

    boolean isPresent() {
        return !value.isMissingNode();
    }

    Field get(String name) {
        // Escaped, so that a name cannot forge a line of the log.
        String shown = new String(JsonStringEncoder.getInstance().quoteAsString(shorten(name)));
        return new Field(path.isEmpty() ? shown : path + "." + shown, value.path(name));
    }

    /** The members of an object, in order. An absent object has none. */
    Map<String, Field> members() {
        if (isPresent() && !value.isObject()) {
            throw mustBe("an object");
        }
        Map<String, Field> members = new LinkedHashMap<>();
        value.fieldNames().forEachRemaining(name -> members.put(name, get(name)));
        return members;
    }

    void allowOnly(List<String> names) {
        members()
                .forEach(
                        (name, member) -> {
                            if (!names.contains(name)) {
                                throw member.invalid(
                                        "unknown option; expected one of "
                                                + String.join(", ", names));
                            }
                        });
    }

    String text() {
        if (!value.isTextual()) {
            throw mustBe("a string");
        }
        return value.asText().strip();
    }

    boolean bool() {
        String text = value.asText().strip();
        if (!text.equals("true") && !text.equals("false")) {
            throw mustBe("true or false");
        }
        return text.equals("true");
    }

    int integer(int min, int max) {
        BigDecimal number = numberWithin(BigDecimal.valueOf(min), BigDecimal.valueOf(max));
        if (number == null || number.stripTrailingZeros().scale() > 0) {
            throw mustBe("a whole number from " + min + " to " + max);
        }
        return number.intValue();
    }

    /** Reads seconds, and rounds them to the centiseconds that Babel's intervals are in. */
    int centiseconds(int max) {
        BigDecimal limit = BigDecimal.valueOf(max, 2);
        BigDecimal seconds = numberWithin(BigDecimal.valueOf(1, 2), limit);
        if (seconds == null) {
            throw mustBe("a number of seconds from 0.01 to " + limit);
        }
        return seconds.movePointRight(2).setScale(0, RoundingMode.HALF_UP).intValue();
    }

    InvalidFieldException mustBe(String expected) {
        return invalid("must be " + expected + ", not " + shorten(value.toString()));
    }

    InvalidFieldException invalid(String reason) {
        return new InvalidFieldException(path, reason);
    }

    private @Nullable BigDecimal numberWithin(BigDecimal min, BigDecimal max) {
        try {
            BigDecimal number = new BigDecimal(value.asText().strip());
            return number.compareTo(min) >= 0 && number.compareTo(max) <= 0 ? number : null;
        } catch (NumberFormatException e) {
            return null;
        }
    }

    private static String shorten(String text) {
        return Ascii.truncate(text, MAX_QUOTE, "...");
    }
}
