package org.onosbabel.protocol.speaker;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;

/** An address on the link of one interface. */
public final class NextHop implements Comparable<NextHop> {
    private final long interfaceId;
    private final Address address;

    public NextHop(long interfaceId, Address address) {
        this.interfaceId = interfaceId;
        this.address = address;
    }

    public long interfaceId() {
        return interfaceId;
    }

    public Address address() {
        return address;
    }

    @Override
    public int compareTo(NextHop other) {
        int order = Long.compare(interfaceId, other.interfaceId);
        return order != 0 ? order : address.compareTo(other.address);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NextHop
                && interfaceId == ((NextHop) other).interfaceId
                && address.equals(((NextHop) other).address);
    }

    @Override
    public int hashCode() {
        return 31 * address.hashCode() + Long.hashCode(interfaceId);
    }

    @Override
    public String toString() {
        return address + "%" + interfaceId;
    }
}
