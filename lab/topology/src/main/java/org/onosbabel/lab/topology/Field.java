package org.onosbabel.lab.topology;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.collect.ImmutableList;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** A JSON value that knows its place in its file, so that a complaint can name it. */
final class Field {
    private final String file;
    private final String path;
    private final JsonNode json;

    Field(String file, JsonNode json) {
        this(file, "", json);
    }

    private Field(String file, String path, JsonNode json) {
        this.file = file;
        this.path = path;
        this.json = json;
    }

    JsonNode json() {
        return json;
    }

    boolean isAbsent() {
        return json.isMissingNode();
    }

    Field get(String name) {
        Field member = members().get(name);
        return member != null ? member : member(name, MissingNode.getInstance());
    }

    private Field member(String name, JsonNode value) {
        return new Field(file, path.isEmpty() ? name : path + "." + name, value);
    }

    /**
     * An object's members in the file's order, their names trimmed; none if the field is absent.
     */
    Map<String, Field> members() {
        require(isAbsent() || json.isObject(), "must be an object");
        Map<String, Field> members = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> typed : ImmutableList.copyOf(json.fields())) {
            String name = Spelling.trim(typed.getKey());
            Field member = member(name, typed.getValue());
            member.require(members.put(name, member) == null, "is given twice");
        }
        return members;
    }

    /** A list's elements; none if the field is absent. */
    List<Field> elements() {
        require(isAbsent() || json.isArray(), "must be a list");
        List<Field> elements = new ArrayList<>();
        for (int i = 0; i < json.size(); i++) {
            elements.add(new Field(file, path + "[" + i + "]", json.get(i)));
        }
        return elements;
    }

    void allowOnly(String... names) {
        List<String> known = List.of(names);
        for (Map.Entry<String, Field> member : members().entrySet()) {
            if (!known.contains(member.getKey())) {
                String hint =
                        Spelling.nearest(member.getKey(), known)
                                .map(nearest -> " (did you mean " + nearest + "?)")
                                .orElse("");
                throw member.getValue().mistake("unknown here" + hint + "; expected " + known);
            }
        }
    }

    String text() {
        require(json.isTextual(), isAbsent() ? "is missing" : "must be a string");
        return Spelling.trim(json.textValue());
    }

    /** A name that may look like a number, and so be given as one. */
    String name() {
        return json.isIntegralNumber() ? json.asText() : text();
    }

    /** One of these lower-case words, in either case. */
    String oneOf(List<String> words) {
        String word = text().toLowerCase(Locale.ROOT);
        require(words.contains(word), "must be one of " + words);
        return word;
    }

    /** A number, given as one or as a string. Anything else is NaN, which is in no range. */
    double number() {
        try {
            return new BigDecimal(Spelling.trim(json.asText())).doubleValue();
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    int integer(int min, int max) {
        double number = number();
        require(
                number == Math.rint(number) && number >= min && number <= max,
                "must be a whole number from " + min + " to " + max);
        return (int) number;
    }

    /** False if the field is absent. */
    boolean flag() {
        String word = Spelling.trim(json.asText()).toLowerCase(Locale.ROOT);
        require(isAbsent() || word.equals("true") || word.equals("false"), "must be true or false");
        return word.equals("true");
    }

    /** Reads a string with a parser that throws {@link IllegalArgumentException}. */
    <T> T parse(Function<String, T> parser) {
        try {
            return parser.apply(text());
        } catch (IllegalArgumentException e) {
            throw mistake(String.valueOf(e.getMessage()));
        }
    }

    <T> List<T> list(Function<String, T> parser) {
        List<T> values = new ArrayList<>();
        for (Field element : elements()) {
            values.add(element.parse(parser));
        }
        return List.copyOf(values);
    }

    void require(boolean condition, String reason) {
        if (!condition) {
            throw mistake(reason);
        }
    }

    TopologyException mistake(String reason) {
        return new TopologyException(file + ": " + (path.isEmpty() ? "" : path + ": ") + reason);
    }
}
