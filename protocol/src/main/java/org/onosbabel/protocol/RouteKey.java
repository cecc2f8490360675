package org.onosbabel.protocol;

import static com.google.common.base.Preconditions.checkArgument;

import org.jspecify.annotations.Nullable;

/**
 * What a route leads to: a destination prefix and a source prefix (RFC 9079 section 3). An ordinary
 * route has the source prefix /0, and no other form.
 */
public final class RouteKey implements Comparable<RouteKey> {
    private static final int LENGTHS = 129;

    private final Prefix destination;
    private final Prefix source;

    private RouteKey(Prefix destination, Prefix source) {
        this.destination = destination;
        this.source = source;
    }

    public static RouteKey of(Prefix destination) {
        return new RouteKey(destination, Prefix.all(destination.family()));
    }

    public static RouteKey of(Prefix destination, Prefix source) {
        checkArgument(
                destination.family() == source.family(),
                "%s and %s are of different families",
                destination,
                source);
        return new RouteKey(destination, source);
    }

    /** Reads what {@link #toString} writes. */
    public static RouteKey parse(String text) {
        String[] parts = text.split(" from ", 2);
        Prefix destination = Prefix.parse(parts[0]);
        return parts.length == 1 ? of(destination) : of(destination, Prefix.parse(parts[1]));
    }

    public Prefix destination() {
        return destination;
    }

    public Prefix source() {
        return source;
    }

    public Family family() {
        return destination.family();
    }

    /** Destination first (RFC 9079 section 4): no source length makes up for one bit of it. */
    public int rank() {
        return LENGTHS * destination.length() + source.length();
    }

    /** The key of this rank that matches a packet. */
    public static RouteKey ofRank(int rank, Address destination, Address source) {
        return of(Prefix.of(destination, rank / LENGTHS), Prefix.of(source, rank % LENGTHS));
    }

    public boolean isSourceSpecific() {
        return source.length() > 0;
    }

    @Override
    public int compareTo(RouteKey other) {
        int order = destination.compareTo(other.destination);
        return order != 0 ? order : source.compareTo(other.source);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RouteKey && compareTo((RouteKey) other) == 0;
    }

    @Override
    public int hashCode() {
        return destination.hashCode() + 31 * source.hashCode();
    }

    @Override
    public String toString() {
        return isSourceSpecific() ? destination + " from " + source : destination.toString();
    }
}
