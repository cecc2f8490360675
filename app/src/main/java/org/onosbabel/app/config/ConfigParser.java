package org.onosbabel.app.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.speaker.InterfaceOptions;
import org.onosbabel.protocol.speaker.LinkType;
import org.onosproject.net.DeviceId;

/** Reads and checks the whole configuration, so that none of a bad one is ever applied. */
public final class ConfigParser {
    private static final Pattern DEVICE_ID = Pattern.compile("(?i)of:(\\p{XDigit}{1,16})");
    private static final Pattern PORT_NUMBER = Pattern.compile("[0-9]{1,10}");

    /** OpenFlow 1.3's OFPP_MAX and OFPTT_MAX. */
    private static final long MAX_PORT = 0xffffff00L;

    private static final int MAX_TABLE = 254;

    private static final ImmutableList<String> PORT_OPTIONS =
            ImmutableList.of(
                    "type",
                    "passive",
                    "helloInterval",
                    "updateInterval",
                    "rxcost",
                    "splitHorizon",
                    "mtu");

    private ConfigParser() {}

    /**
     * The switches that this value of the {@code babel} key configures.
     *
     * @throws InvalidFieldException for the first mistake
     */
    public static Map<DeviceId, SwitchConfig> parse(JsonNode json) {
        Field root = new Field("", json);
        root.allowOnly(List.of("defaults", "switches"));
        Field defaults = root.get("defaults");
        port(List.of(defaults)); // Checked even when no port uses it.

        Map<DeviceId, SwitchConfig> switches = new LinkedHashMap<>();
        Map<RouterId, DeviceId> owners = new HashMap<>();
        for (Map.Entry<String, Field> member : root.get("switches").members().entrySet()) {
            Field field = member.getValue();
            SwitchConfig config = parseSwitch(datapathId(member.getKey(), field), field, defaults);
            if (switches.put(config.deviceId, config) != null) {
                throw field.invalid(config.deviceId + " is listed twice");
            }
            DeviceId owner = owners.put(config.routerId, config.deviceId);
            if (owner != null) {
                throw field.get("routerId")
                        .invalid(config.routerId + " is also the router-id of " + owner);
            }
        }
        return switches;
    }

    private static long datapathId(String name, Field field) {
        Matcher matcher = DEVICE_ID.matcher(name.strip());
        if (!matcher.matches()) {
            throw field.invalid("must be an OpenFlow device id, such as of:0000000000000001");
        }
        return Long.parseUnsignedLong(matcher.group(1), 16);
    }

    private static SwitchConfig parseSwitch(long datapathId, Field field, Field defaults) {
        field.allowOnly(List.of("ports", "routerId", "tables"));
        Map<Long, PortConfig> ports = new TreeMap<>();
        for (Map.Entry<String, Field> member : field.get("ports").members().entrySet()) {
            Field port = member.getValue();
            long number = portNumber(member.getKey().strip(), port);
            if (ports.put(number, port(List.of(defaults, port))) != null) {
                throw port.invalid("port " + number + " is listed twice");
            }
        }
        return new SwitchConfig(
                datapathId, routerId(field.get("routerId")), tables(field.get("tables")), ports);
    }

    private static long portNumber(String name, Field field) {
        long number = PORT_NUMBER.matcher(name).matches() ? Long.parseLong(name) : 0;
        if (number < 1 || number > MAX_PORT) {
            throw field.invalid("must be an OpenFlow port number, from 1 to " + MAX_PORT);
        }
        return number;
    }

    private static @Nullable RouterId routerId(Field field) {
        try {
            return field.isPresent() ? RouterId.parse(field.text()) : null;
        } catch (IllegalArgumentException e) {
            throw field.invalid(String.valueOf(e.getMessage()));
        }
    }

    private static Tables tables(Field field) {
        field.allowOnly(List.of("admit", "route", "nextHop"));
        int admit = table(field.get("admit"), 0, MAX_TABLE - 2);
        int route = table(field.get("route"), admit + 1, MAX_TABLE - 1);
        return new Tables(admit, route, table(field.get("nextHop"), route + 1, MAX_TABLE));
    }

    /** OpenFlow only goes on to a higher table, so each one's default is also its least. */
    private static int table(Field field, int least, int max) {
        return field.isPresent() ? field.integer(least, max) : least;
    }

    /** Each layer overrides the ones before it. */
    private static PortConfig port(List<Field> layers) {
        InterfaceOptions.Builder options = InterfaceOptions.builder();
        boolean passive = false;
        for (Field layer : layers) {
            layer.allowOnly(PORT_OPTIONS);
            layer.members().forEach((name, field) -> option(options, name, field));
            if (layer.get("passive").isPresent()) {
                passive = layer.get("passive").bool();
            }
        }
        return new PortConfig(passive, options.build());
    }

    private static void option(InterfaceOptions.Builder options, String name, Field field) {
        switch (name) {
            case "type":
                options.type(linkType(field));
                break;
            case "helloInterval":
                options.helloInterval(field.centiseconds(InterfaceOptions.MAX_HELLO_INTERVAL));
                break;
            case "updateInterval":
                options.updateInterval(field.centiseconds(InterfaceOptions.MAX_INTERVAL));
                break;
            case "rxcost":
                options.rxcost(field.integer(1, Metric.INFINITY - 1));
                break;
            case "splitHorizon":
                options.splitHorizon(field.bool());
                break;
            case "mtu":
                options.mtu(field.integer(InterfaceOptions.MIN_MTU, InterfaceOptions.MAX_MTU));
                break;
            default: // Not an option of the speaker's.
                break;
        }
    }

    private static LinkType linkType(Field field) {
        for (LinkType type : LinkType.values()) {
            if (type.name().equalsIgnoreCase(field.text())) {
                return type;
            }
        }
        throw field.mustBe("wired or wireless");
    }
}
