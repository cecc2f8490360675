package org.onosbabel.protocol.policy;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;

/** One rule. It matches a route that meets all its conditions; a null condition is always met. */
public final class FilterRule {
    final int addedMetric;

    /** Where the operator wrote it. */
    final String name;

    private final PrefixRange destination;
    private final PrefixRange source;
    private final @Nullable LongPredicate interfaces;
    private final @Nullable Address neighbour;
    private final @Nullable RouterId routerId;

    /** An added metric of infinity denies the route, and any other allows it. */
    public FilterRule(
            PrefixRange destination,
            PrefixRange source,
            @Nullable LongPredicate interfaces,
            @Nullable Address neighbour,
            @Nullable RouterId routerId,
            int addedMetric) {
        this("a filter", destination, source, interfaces, neighbour, routerId, addedMetric);
    }

    public FilterRule(
            String name,
            PrefixRange destination,
            PrefixRange source,
            @Nullable LongPredicate interfaces,
            @Nullable Address neighbour,
            @Nullable RouterId routerId,
            int addedMetric) {
        this.name = name;
        // A filter that lowered a metric could make loops.
        checkArgument(addedMetric >= 0 && addedMetric <= Metric.INFINITY, "bad metric");
        this.destination = destination;
        this.source = source;
        this.interfaces = interfaces;
        this.neighbour = neighbour;
        this.routerId = routerId;
        this.addedMetric = addedMetric;
    }

    boolean matches(RouteKey key, RouterId origin, long link, @Nullable Address sender) {
        return (interfaces == null || interfaces.test(link))
                && (neighbour == null || neighbour.equals(sender))
                && (routerId == null || routerId.equals(origin))
                && destination.contains(key.destination())
                && source.contains(key.source());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof FilterRule)) {
            return false;
        }
        FilterRule that = (FilterRule) other;
        return addedMetric == that.addedMetric
                && name.equals(that.name)
                && destination.equals(that.destination)
                && source.equals(that.source)
                && Objects.equals(interfaces, that.interfaces)
                && Objects.equals(neighbour, that.neighbour)
                && Objects.equals(routerId, that.routerId);
    }

    @Override
    public int hashCode() {
        return Objects.hash(
                addedMetric, name, destination, source, interfaces, neighbour, routerId);
    }
}
