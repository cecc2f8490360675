package org.onosbabel.lab.topology;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a route is for: a destination prefix, and a source prefix that is /0 on a plain route. */
public final class RouteKey {
    private final Prefix destination;
    private final Prefix source;

    private RouteKey(Prefix destination, Prefix source) {
        this.destination = destination;
        this.source = source;
    }

    /** Parses {@code DESTINATION} or {@code DESTINATION from SOURCE}. */
    public static RouteKey parse(String text) {
        String[] parts = Spelling.BLANK.trimAndCollapseFrom(text, ' ').split("(?i) from ", 2);
        Prefix destination = network(parts[0]);
        Prefix source = parts.length == 1 ? destination.truncate(0) : network(parts[1]);
        if (source.isIpv4() != destination.isIpv4()) {
            throw new IllegalArgumentException("destination and source must be of one family");
        }
        return new RouteKey(destination, source);
    }

    private static Prefix network(String text) {
        Prefix prefix = Prefix.parse(text);
        if (!prefix.equals(prefix.network())) {
            throw new IllegalArgumentException(
                    text + " has host bits set; its network is " + prefix.network());
        }
        return prefix;
    }

    public Prefix destination() {
        return destination;
    }

    public Prefix source() {
        return source;
    }

    public boolean isSourceSpecific() {
        return source.length() > 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RouteKey
                && destination.equals(((RouteKey) other).destination)
                && source.equals(((RouteKey) other).source);
    }

    @Override
    public int hashCode() {
        return Objects.hash(destination, source);
    }

    @Override
    public String toString() {
        return isSourceSpecific() ? destination + " from " + source : destination.toString();
    }
}
