package org.onosbabel.protocol;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.net.InetAddresses;
import java.net.Inet6Address;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** An IPv4 or IPv6 address, left-aligned in 128 bits so that one mask serves both families. */
public final class Address implements Comparable<Address> {
    private static final long LINK_LOCAL = 0xfe80L << 48;

    private final Family family;
    private final long high;
    private final long low;

    private Address(Family family, long high, long low) {
        this.family = family;
        this.high = high;
        this.low = low;
    }

    /** The address with these 4 or 16 octets. */
    public static Address of(byte[] octets) {
        ByteBuffer buffer = ByteBuffer.wrap(octets);
        if (octets.length == Family.IPV4.octets()) {
            return new Address(Family.IPV4, (long) buffer.getInt() << 32, 0);
        }
        checkArgument(octets.length == Family.IPV6.octets(), "an address has 4 or 16 octets");
        return new Address(Family.IPV6, buffer.getLong(), buffer.getLong());
    }

    public static Address unspecified(Family family) {
        return new Address(family, 0, 0);
    }

    /** The address in fe80::/64 with this interface identifier. */
    public static Address linkLocal(long identifier) {
        return new Address(Family.IPV6, LINK_LOCAL, identifier);
    }

    public static Address parse(String text) {
        byte[] octets = InetAddresses.forString(text).getAddress();
        Address address = of(octets);
        // The JDK turns ::ffff:0:0/96 into IPv4; here the two families never mix.
        boolean mapped = address.family == Family.IPV4 && text.contains(":");
        return mapped ? new Address(Family.IPV6, 0, 0xffffL << 32 | address.high >>> 32) : address;
    }

    public Family family() {
        return family;
    }

    public int octet(int index) {
        return (int) ((index < 8 ? high : low) >>> (56 - 8 * (index & 7))) & 0xff;
    }

    public byte[] octets() {
        byte[] octets = new byte[family.octets()];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = (byte) octet(i);
        }
        return octets;
    }

    /** The last 8 octets, padded with zeroes on the left for IPv4. */
    public long identifier() {
        return family == Family.IPV4 ? high >>> 32 : low;
    }

    /** Whether this is in fe80::/64, the only IPv6 link-local prefix in use. */
    public boolean isLinkLocal() {
        return family == Family.IPV6 && high == LINK_LOCAL;
    }

    /** Whether a single node could have this address. */
    public boolean isUnicast() {
        boolean group = family == Family.IPV4 ? octet(0) >= 224 : octet(0) == 0xff;
        return !group && (high | low) != 0;
    }

    /** This address with every bit after the first {@code length} cleared. */
    Address mask(int length) {
        long maskedHigh = high & leadingOnes(length);
        long maskedLow = low & leadingOnes(length - 64);
        return maskedHigh == high && maskedLow == low
                ? this
                : new Address(family, maskedHigh, maskedLow);
    }

    private static long leadingOnes(int count) {
        return count <= 0 ? 0 : -1L << (64 - Math.min(count, 64));
    }

    @Override
    public int compareTo(Address other) {
        if (family != other.family) {
            return family.compareTo(other.family);
        }
        return high != other.high
                ? Long.compareUnsigned(high, other.high)
                : Long.compareUnsigned(low, other.low);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Address && compareTo((Address) other) == 0;
    }

    @Override
    public int hashCode() {
        // Prefixes differ in few bits, and a plain fold would let those cancel.
        long mixed = (high ^ high >>> 29) * 0x9e3779b97f4a7c15L + low;
        return Long.hashCode(mixed * 0xbf58476d1ce4e5b9L);
    }

    @Override
    public String toString() {
        if (family == Family.IPV4) {
            return octet(0) + "." + octet(1) + "." + octet(2) + "." + octet(3);
        }
        try {
            return InetAddresses.toAddrString(Inet6Address.getByAddress(null, octets(), -1));
        } catch (UnknownHostException e) {
            throw new AssertionError("16 octets are always an address", e);
        }
    }
}
