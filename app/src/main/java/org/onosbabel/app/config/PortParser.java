package org.onosbabel.app.config;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.auth.MacKey;
import org.onosbabel.protocol.speaker.InterfaceOptions;
import org.onosbabel.protocol.speaker.LinkType;

/** Reads port options. */
final class PortParser {
    private static final int MAX_METRIC = Metric.INFINITY - 1;

    private final Map<String, MacKey> keys;

    /** How each option is read, in the order in which messages list them. */
    private final Map<String, BiConsumer<InterfaceOptions.Builder, Field>> options =
            new LinkedHashMap<>();

    PortParser(Map<String, MacKey> keys) {
        this.keys = keys;
        options.put("type", (to, field) -> to.type(field.oneOf(LinkType.values())));
        options.put("passive", (to, field) -> field.bool());
        options.put(
                "helloInterval",
                (to, field) ->
                        to.helloInterval(
                                field.centiseconds(1, InterfaceOptions.MAX_HELLO_INTERVAL)));
        options.put(
                "updateInterval",
                (to, field) ->
                        to.updateInterval(field.centiseconds(1, InterfaceOptions.MAX_INTERVAL)));
        options.put("rxcost", (to, field) -> to.rxcost(field.integer(1, MAX_METRIC)));
        options.put(
                "hellosNeeded",
                (to, field) -> to.hellosNeeded(field.integer(1, InterfaceOptions.MAX_HELLOS)));
        options.put(
                "hellosCounted",
                (to, field) -> to.hellosCounted(field.integer(1, InterfaceOptions.MAX_HELLOS)));
        options.put(
                "hysteresis",
                (to, field) -> to.hysteresis(field.centiseconds(0, InterfaceOptions.MAX_INTERVAL)));
        options.put("splitHorizon", (to, field) -> to.splitHorizon(field.bool()));
        options.put(
                "mtu",
                (to, field) ->
                        to.mtu(field.integer(InterfaceOptions.MIN_MTU, InterfaceOptions.MAX_MTU)));
        options.put("transport", (to, field) -> to.transport(field.oneOf(Family.values())));
        options.put("unicast", (to, field) -> to.unicast(field.bool()));
        options.put("rfc6126Compatible", (to, field) -> to.rfc6126Compatible(field.bool()));
        options.put("v4ViaV6", (to, field) -> to.v4ViaV6(field.bool()));
        options.put("enableTimestamps", (to, field) -> to.timestamps(field.bool()));
        options.put(
                "rttMin",
                (to, field) -> to.rttMinMillis(field.millis(0, InterfaceOptions.MAX_RTT_MILLIS)));
        options.put(
                "rttMax",
                (to, field) -> to.rttMaxMillis(field.millis(1, InterfaceOptions.MAX_RTT_MILLIS)));
        options.put("maxRttPenalty", (to, field) -> to.maxRttPenalty(field.integer(0, MAX_METRIC)));
        options.put("keys", (to, field) -> to.keys(keys(field)));
        options.put("acceptUnsigned", (to, field) -> to.acceptUnsigned(field.bool()));
    }

    /** Checks each of the defaults, which is due even when no port uses it. */
    void check(Field defaults) {
        read(defaults, InterfaceOptions.builder());
    }

    PortConfig parse(Field defaults, Field port) {
        InterfaceOptions.Builder builder = InterfaceOptions.builder();
        read(defaults, builder);
        read(port, builder);
        Field passive = (port.get("passive").isPresent() ? port : defaults).get("passive");
        return new PortConfig(passive.isPresent() && passive.bool(), port.checked(builder::build));
    }

    private void read(Field layer, InterfaceOptions.Builder builder) {
        layer.allowOnly(List.copyOf(options.keySet()));
        layer.members()
                .forEach((name, field) -> requireNonNull(options.get(name)).accept(builder, field));
    }

    private List<MacKey> keys(Field names) {
        List<MacKey> chosen = new ArrayList<>();
        for (Field name : names.elements()) {
            MacKey key = keys.get(name.text());
            if (key == null) {
                throw name.invalid("must be the name of one of the top-level keys");
            }
            chosen.add(key);
        }
        if (chosen.size() > InterfaceOptions.MAX_KEYS) {
            throw names.invalid("a port takes at most " + InterfaceOptions.MAX_KEYS + " keys");
        }
        return chosen;
    }
}
