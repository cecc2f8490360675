package org.onosbabel.protocol;

/** An address family. */
public enum Family {
    IPV4(4),
    IPV6(16);

    private final int octets;

    Family(int octets) {
        this.octets = octets;
    }

    public int octets() {
        return octets;
    }

    public int bits() {
        return octets * 8;
    }
}
