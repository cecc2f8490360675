package org.onosbabel.protocol.policy;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;

/**
 * A speaker's three filters. In each, the first rule that matches decides, and a route that none
 * matches is allowed. Each gives the metric to add, which is infinite when the route is denied.
 */
public final class Filters {
    public static final Filters NONE = new Filters(List.of(), List.of(), List.of());

    private final List<FilterRule> in;
    private final List<FilterRule> out;
    private final List<FilterRule> redistribute;

    public Filters(List<FilterRule> in, List<FilterRule> out, List<FilterRule> redistribute) {
        this.in = List.copyOf(in);
        this.out = List.copyOf(out);
        this.redistribute = List.copyOf(redistribute);
    }

    public int in(RouteKey key, RouterId origin, long interfaceId, Address neighbour) {
        return apply(in, key, origin, interfaceId, neighbour);
    }

    public int out(RouteKey key, RouterId origin, long interfaceId) {
        return apply(out, key, origin, interfaceId, null);
    }

    /** For a route of our own, and the interface that it leads to. */
    public int redistribute(RouteKey key, RouterId origin, long interfaceId) {
        return apply(redistribute, key, origin, interfaceId, null);
    }

    /** In words, the rule that gave {@link #in} its answer. */
    public String denierOfInput(
            RouteKey key, RouterId origin, long interfaceId, Address neighbour) {
        return describe(first(in, key, origin, interfaceId, neighbour));
    }

    public String denierOfRedistribution(RouteKey key, RouterId origin, long interfaceId) {
        return describe(first(redistribute, key, origin, interfaceId, null));
    }

    private static String describe(@Nullable FilterRule rule) {
        return "denied by " + (rule == null ? "no rule" : rule.name);
    }

    private static int apply(
            List<FilterRule> rules,
            RouteKey key,
            RouterId origin,
            long link,
            @Nullable Address sender) {
        FilterRule rule = first(rules, key, origin, link, sender);
        return rule == null ? 0 : rule.addedMetric;
    }

    private static @Nullable FilterRule first(
            List<FilterRule> rules,
            RouteKey key,
            RouterId origin,
            long link,
            @Nullable Address sender) {
        for (FilterRule rule : rules) {
            if (rule.matches(key, origin, link, sender)) {
                return rule;
            }
        }
        return null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof Filters)) {
            return false;
        }
        Filters that = (Filters) other;
        return in.equals(that.in) && out.equals(that.out) && redistribute.equals(that.redistribute);
    }

    @Override
    public int hashCode() {
        return Objects.hash(in, out, redistribute);
    }
}
