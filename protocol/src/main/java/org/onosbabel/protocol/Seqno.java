package org.onosbabel.protocol;

/** Arithmetic modulo 2^16 on sequence numbers (RFC 8966 section 3.2.1). */
public final class Seqno {
    private Seqno() {}

    public static int plus(int seqno, int increment) {
        return (seqno + increment) & 0xffff;
    }

    /** How far {@code a} is ahead of {@code b}; negative when it is behind. */
    public static int minus(int a, int b) {
        return (short) (a - b);
    }

    public static boolean isNewer(int a, int b) {
        return minus(a, b) > 0;
    }
}
