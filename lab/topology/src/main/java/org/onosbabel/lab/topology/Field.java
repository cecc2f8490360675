package org.onosbabel.lab.topology;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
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
        return new Field(file, path.isEmpty() ? name : path + "." + name, json.path(name));
    }

    /** An object's members in the file's order; none if the field is absent. */
    Map<String, Field> members() {
        require(isAbsent() || json.isObject(), "must be an object");
        Map<String, Field> members = new LinkedHashMap<>();
        json.fieldNames().forEachRemaining(name -> members.put(name, get(name)));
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
        members()
                .forEach(
                        (name, member) ->
                                member.require(
                                        known.contains(name), "unknown here; expected " + known));
    }

    String text() {
        require(json.isTextual(), isAbsent() ? "is missing" : "must be a string");
        return json.textValue().strip();
    }

    int integer(int min, int max) {
        require(
                json.isInt() && json.intValue() >= min && json.intValue() <= max,
                "must be a whole number from " + min + " to " + max);
        return json.intValue();
    }

    /** False if the field is absent. */
    boolean flag() {
        require(isAbsent() || json.isBoolean(), "must be true or false");
        return json.booleanValue();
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
