package org.onosbabel.simulator.scenario;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.io.BaseEncoding;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.onosbabel.lab.topology.Key;
import org.onosbabel.lab.topology.Port;
import org.onosbabel.lab.topology.Topology;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.auth.MacAlgorithm;
import org.onosbabel.protocol.auth.MacKey;
import org.onosbabel.protocol.speaker.InterfaceOptions;
import org.onosbabel.protocol.speaker.LinkType;

/** Turns a topology's port options into a speaker's. */
final class PortOptions {
    private final InterfaceOptions.Builder builder = InterfaceOptions.builder();
    private final List<Key> keys;

    private PortOptions(List<Key> keys) {
        this.keys = keys;
    }

    /** Throws IllegalArgumentException, naming the option, for what a speaker would not take. */
    static InterfaceOptions of(Topology topology, Port end) {
        PortOptions options = new PortOptions(topology.keys(end));
        for (var fields = topology.options(end).toJson().fields(); fields.hasNext(); ) {
            Map.Entry<String, JsonNode> field = fields.next();
            try {
                options.set(field.getKey(), field.getValue());
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        String.format(
                                "%s %s, set here or inherited: %s",
                                field.getKey(), field.getValue(), e.getMessage()),
                        e);
            }
        }
        return options.builder.build();
    }

    private void set(String name, JsonNode value) {
        switch (name) {
            case "type":
                builder.type(LinkType.valueOf(constant(value.asText())));
                break;
            case "helloInterval":
                builder.helloInterval(units(value, 100, 1, InterfaceOptions.MAX_HELLO_INTERVAL));
                break;
            case "updateInterval":
                builder.updateInterval(units(value, 100, 1, InterfaceOptions.MAX_INTERVAL));
                break;
            case "rxcost":
                builder.rxcost(value.intValue());
                break;
            case "splitHorizon":
                builder.splitHorizon(value.booleanValue());
                break;
            case "unicast":
                builder.unicast(value.booleanValue());
                break;
            case "transport":
                builder.transport(Family.valueOf(constant(value.asText())));
                break;
            case "rfc6126Compatible":
                builder.rfc6126Compatible(value.booleanValue());
                break;
            case "v4ViaV6":
                builder.v4ViaV6(value.booleanValue());
                break;
            case "enableTimestamps":
                builder.timestamps(value.booleanValue());
                break;
            case "rttMin":
                builder.rttMinMillis(units(value, 1000, 0, InterfaceOptions.MAX_RTT_MILLIS));
                break;
            case "rttMax":
                builder.rttMaxMillis(units(value, 1000, 1, InterfaceOptions.MAX_RTT_MILLIS));
                break;
            case "maxRttPenalty":
                builder.maxRttPenalty(value.intValue());
                break;
            case "keys":
                builder.keys(keys.stream().map(PortOptions::macKey).collect(toList()));
                break;
            case "acceptUnsigned":
                builder.acceptUnsigned(value.booleanValue());
                break;
            case "passive":
                break;
            default:
                throw new IllegalArgumentException("the simulator has no such option");
        }
    }

    private static MacKey macKey(Key key) {
        return new MacKey(
                MacAlgorithm.valueOf(constant(key.algorithm())),
                BaseEncoding.base16().lowerCase().decode(key.hex()));
    }

    private static String constant(String word) {
        return word.toUpperCase(Locale.ROOT).replace('-', '_');
    }

    private static int units(JsonNode seconds, double perSecond, int min, int max) {
        long value = Math.round(perSecond * seconds.doubleValue());
        checkArgument(
                value >= min && value <= max,
                "must be from %s to %s seconds",
                min / perSecond,
                max / perSecond);
        return (int) value;
    }
}
