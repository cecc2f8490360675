package org.onosbabel.protocol;

import static com.google.common.base.Preconditions.checkArgument;

import org.jspecify.annotations.Nullable;

/** An address prefix, with no bit set beyond its length. */
public final class Prefix implements Comparable<Prefix> {
    private static final Prefix ALL_IPV4 = new Prefix(Address.unspecified(Family.IPV4), 0);
    private static final Prefix ALL_IPV6 = new Prefix(Address.unspecified(Family.IPV6), 0);

    private final Address address;
    private final int length;

    private Prefix(Address address, int length) {
        this.address = address;
        this.length = length;
    }

    /** The prefix of this length that holds the address. */
    public static Prefix of(Address address, int length) {
        checkArgument(
                length >= 0 && length <= address.family().bits(), "bad prefix length %s", length);
        return new Prefix(address.mask(length), length);
    }

    public static Prefix host(Address address) {
        return of(address, address.family().bits());
    }

    /** The family's /0. */
    public static Prefix all(Family family) {
        return family == Family.IPV4 ? ALL_IPV4 : ALL_IPV6;
    }

    public static Prefix parse(String text) {
        int slash = text.indexOf('/');
        checkArgument(slash > 0, "%s has no prefix length", text);
        return of(
                Address.parse(text.substring(0, slash)),
                Integer.parseInt(text.substring(slash + 1)));
    }

    public Address address() {
        return address;
    }

    public int length() {
        return length;
    }

    public Family family() {
        return address.family();
    }

    public boolean contains(Address other) {
        return other.family() == family() && other.mask(length).equals(address);
    }

    public boolean contains(Prefix other) {
        return other.length >= length && contains(other.address);
    }

    @Override
    public int compareTo(Prefix other) {
        int order = address.compareTo(other.address);
        return order != 0 ? order : Integer.compare(length, other.length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Prefix && compareTo((Prefix) other) == 0;
    }

    @Override
    public int hashCode() {
        return address.hashCode() + length;
    }

    @Override
    public String toString() {
        return address + "/" + length;
    }
}
