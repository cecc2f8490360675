package org.onosbabel.lab.topology;

import com.google.common.net.InetAddresses;
import com.google.common.primitives.Ints;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An IPv4 or IPv6 address with a prefix length. Host bits are kept, as on an interface. */
public final class Prefix {
    private final InetAddress address;
    private final int length;

    private Prefix(InetAddress address, int length) {
        this.address = address;
        this.length = length;
    }

    /** Parses {@code ADDRESS/LENGTH}, or a bare address as a host prefix. */
    public static Prefix parse(String text) {
        int slash = text.indexOf('/');
        String literal = Spelling.trim(slash < 0 ? text : text.substring(0, slash));
        if (!InetAddresses.isInetAddress(literal)) {
            throw new IllegalArgumentException("\"" + literal + "\" is not an IP address");
        }
        InetAddress address = InetAddresses.forString(literal);
        int bits = address.getAddress().length * Byte.SIZE;
        if (slash < 0) {
            return new Prefix(address, bits);
        }
        Integer length = Ints.tryParse(Spelling.trim(text.substring(slash + 1)));
        if (length == null || length < 0 || length > bits) {
            throw new IllegalArgumentException("the length of " + text + " must be 0 to " + bits);
        }
        return new Prefix(address, length);
    }

    public String address() {
        return InetAddresses.toAddrString(address);
    }

    public int length() {
        return length;
    }

    public boolean isIpv4() {
        return address instanceof Inet4Address;
    }

    /** This prefix with its host bits cleared. */
    public Prefix network() {
        return truncate(length);
    }

    public boolean contains(Prefix other) {
        return isIpv4() == other.isIpv4()
                && length <= other.length
                && other.truncate(length).equals(network());
    }

    Prefix truncate(int newLength) {
        byte[] bytes = address.getAddress();
        for (int bit = newLength; bit < bytes.length * Byte.SIZE; bit++) {
            bytes[bit / Byte.SIZE] &= (byte) ~(0x80 >> (bit % Byte.SIZE));
        }
        try {
            return new Prefix(InetAddress.getByAddress(bytes), newLength);
        } catch (UnknownHostException e) {
            throw new AssertionError("the bytes came from an address", e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Prefix
                && address.equals(((Prefix) other).address)
                && length == ((Prefix) other).length;
    }

    @Override
    public int hashCode() {
        return Objects.hash(address, length);
    }

    @Override
    public String toString() {
        return address() + "/" + length;
    }
}
