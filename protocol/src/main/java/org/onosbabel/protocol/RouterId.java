package org.onosbabel.protocol;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.io.BaseEncoding;
import com.google.common.primitives.Longs;
import org.jspecify.annotations.Nullable;

/** Eight octets that name a router (RFC 8966 section 4.1.3). */
public final class RouterId implements Comparable<RouterId> {
    private static final BaseEncoding HEX = BaseEncoding.base16().lowerCase().withSeparator(":", 2);

    private final long value;

    private RouterId(long value) {
        this.value = value;
    }

    public static boolean isValid(long value) {
        return value != 0 && value != -1;
    }

    public static RouterId of(long value) {
        checkArgument(isValid(value), "must not be all zeroes or all ones");
        return new RouterId(value);
    }

    public static RouterId parse(String text) {
        checkArgument(
                text.matches("\\p{XDigit}{2}(:\\p{XDigit}{2}){7}"),
                "must be 8 octets in hexadecimal, such as 02:00:00:00:00:00:00:01");
        return of(Long.parseUnsignedLong(text.replace(":", ""), 16));
    }

    public long value() {
        return value;
    }

    @Override
    public int compareTo(RouterId other) {
        return Long.compareUnsigned(value, other.value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RouterId && value == ((RouterId) other).value;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(value);
    }

    @Override
    public String toString() {
        return HEX.encode(Longs.toByteArray(value));
    }
}
