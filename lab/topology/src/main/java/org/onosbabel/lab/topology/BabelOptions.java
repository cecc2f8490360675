package org.onosbabel.lab.topology;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Babel port options, under the names that the application's configuration gives them. */
public final class BabelOptions {
    /** The longest interval that fits Babel's 16 bits of centiseconds. */
    private static final double MAX_INTERVAL = 655.35;

    private static final List<String> TYPES = List.of("wired", "wireless", "tunnel");

    private static final List<String> TRANSPORTS = List.of("ipv6", "ipv4");

    private final ObjectNode values;

    private BabelOptions(ObjectNode values) {
        this.values = values;
    }

    static BabelOptions parse(Field field, Set<String> keys) {
        field.allowOnly(
                "helloInterval",
                "updateInterval",
                "passive",
                "type",
                "rxcost",
                "splitHorizon",
                "unicast",
                "transport",
                "rfc6126Compatible",
                "v4ViaV6",
                "enableTimestamps",
                "rttMin",
                "rttMax",
                "maxRttPenalty",
                "keys",
                "acceptUnsigned",
                "mtu",
                "inMemory",
                "reachableTime",
                "routerAdvertisements");
        ObjectNode values = JsonNodeFactory.instance.objectNode();
        field.members()
                .forEach(
                        (name, option) -> {
                            check(name, option, keys);
                            values.set(name, option.json());
                        });
        return new BabelOptions(values);
    }

    private static void check(String name, Field option, Set<String> keys) {
        JsonNode value = option.json();
        switch (name) {
            case "helloInterval":
            case "updateInterval":
                option.require(
                        value.doubleValue() >= 0.01 && value.doubleValue() <= MAX_INTERVAL,
                        "must be a number of seconds from 0.01 to " + MAX_INTERVAL);
                break;
            case "rxcost":
                option.integer(1, 0xfffe);
                break;
            case "type":
                option.require(TYPES.contains(value.asText()), "must be one of " + TYPES);
                break;
            case "transport":
                option.require(TRANSPORTS.contains(value.asText()), "must be one of " + TRANSPORTS);
                break;
            case "mtu":
                option.integer(1280, 9216);
                break;
            case "reachableTime":
            case "rttMin":
            case "rttMax":
                option.require(
                        value.isNumber() && value.doubleValue() >= 0,
                        "must be a number of seconds");
                break;
            case "maxRttPenalty":
                option.integer(0, 0xfffe);
                break;
            case "keys":
                for (Field key : option.elements()) {
                    key.require(
                            keys.contains(key.text()), "there is no key \"" + key.text() + "\"");
                }
                break;
            default:
                option.require(value.isBoolean(), "must be true or false");
        }
    }

    /** These options, with those that {@code overrides} sets taken from there. */
    public BabelOptions with(BabelOptions overrides) {
        ObjectNode merged = toJson();
        merged.setAll(overrides.values);
        return new BabelOptions(merged);
    }

    public boolean isPassive() {
        return values.path("passive").booleanValue();
    }

    /** The names of the keys that sign the port's packets. */
    public List<String> keys() {
        List<String> names = new ArrayList<>();
        values.path("keys").forEach(name -> names.add(name.asText().strip()));
        return names;
    }

    /** The options that are set, as a fresh object. */
    public ObjectNode toJson() {
        return values.deepCopy();
    }
}
