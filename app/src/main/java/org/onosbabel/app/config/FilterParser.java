package org.onosbabel.app.config;

import com.google.common.collect.ImmutableList;
import com.google.common.net.InetAddresses;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.Prefix;
import org.onosbabel.protocol.policy.FilterRule;
import org.onosbabel.protocol.policy.Filters;
import org.onosbabel.protocol.policy.PrefixRange;

/** Reads {@code filters} objects. */
final class FilterParser {
    private enum Action {
        ALLOW,
        DENY
    }

    private static final ImmutableList<String> COMMON =
            ImmutableList.of(
                    "action",
                    "metric",
                    "prefix",
                    "eq",
                    "ge",
                    "le",
                    "srcPrefix",
                    "srcEq",
                    "srcGe",
                    "srcLe",
                    "port",
                    "vlan");

    private FilterParser() {}

    /** The rules of each layer come before those of the next. */
    static Filters parse(List<Field> layers) {
        layers.forEach(layer -> layer.allowOnly(List.of("in", "out", "redistribute")));
        return new Filters(
                rules(layers, "in", "routerId", "neighbour"),
                rules(layers, "out", "routerId"),
                rules(layers, "redistribute"));
    }

    private static List<FilterRule> rules(List<Field> layers, String filter, String... conditions) {
        List<String> allowed =
                ImmutableList.<String>builder().addAll(COMMON).add(conditions).build();
        List<FilterRule> rules = new ArrayList<>();
        for (Field layer : layers) {
            for (Field rule : layer.get(filter).elements()) {
                rule.allowOnly(allowed);
                rules.add(rule(rule));
            }
        }
        return rules;
    }

    private static FilterRule rule(Field rule) {
        Prefix destination = rule.get("prefix").optional(Field::prefix);
        Prefix source = rule.get("srcPrefix").optional(Field::prefix);
        if (destination != null && source != null && destination.family() != source.family()) {
            throw rule.get("srcPrefix").invalid("must be of the same family as prefix");
        }
        return new FilterRule(
                rule.path(),
                range(destination, rule.get("eq"), rule.get("ge"), rule.get("le")),
                range(source, rule.get("srcEq"), rule.get("srcGe"), rule.get("srcLe")),
                interfaces(rule.get("port"), rule.get("vlan")),
                rule.get("neighbour").optional(FilterParser::neighbour),
                rule.get("routerId").optional(Field::routerId),
                addedMetric(rule));
    }

    private static int addedMetric(Field rule) {
        Field action = rule.get("action");
        Field metric = rule.get("metric");
        if (!action.isPresent() && !metric.isPresent()) {
            throw rule.invalid("needs an action, allow or deny, or a metric to add");
        }
        if (action.isPresent() && action.oneOf(Action.values()) == Action.DENY) {
            if (metric.isPresent()) {
                throw metric.invalid("a denied route has no metric");
            }
            return Metric.INFINITY;
        }
        return metric.isPresent() ? metric.integer(0, Metric.INFINITY - 1) : 0;
    }

    /** Lengths that could match nothing are refused. */
    private static PrefixRange range(@Nullable Prefix within, Field eq, Field ge, Field le) {
        int min = within == null ? 0 : within.length();
        int max = (within == null ? Family.IPV6 : within.family()).bits();
        if (eq.isPresent()) {
            if (ge.isPresent() || le.isPresent()) {
                throw eq.invalid("cannot be combined with a range of lengths");
            }
            return new PrefixRange(within, eq.integer(min, max), eq.integer(min, max));
        }
        int shortest = ge.isPresent() ? ge.integer(min, max) : min;
        return new PrefixRange(within, shortest, le.isPresent() ? le.integer(shortest, max) : max);
    }

    /** A port alone stands for all its VLANs, and VLAN 0 for no tag. */
    private static @Nullable LongPredicate interfaces(Field port, Field vlan) {
        Long number = port.optional(field -> ConfigParser.portNumber(field.number(), field));
        Integer tag = vlan.optional(field -> field.integer(PortId.UNTAGGED, PortId.MAX_VLAN));
        return number == null && tag == null ? null : new PortMatch(number, tag);
    }

    private static Address neighbour(Field field) {
        String text = field.text();
        Address address = InetAddresses.isInetAddress(text) ? Address.parse(text) : null;
        if (address == null || (address.family() == Family.IPV6 && !address.isLinkLocal())) {
            throw field.mustBe("the neighbour's link-local address, or IPv4 on IPv4 transport");
        }
        return address;
    }
}
