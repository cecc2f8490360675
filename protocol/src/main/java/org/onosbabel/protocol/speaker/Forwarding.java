package org.onosbabel.protocol.speaker;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the forwarding plane does with the packets that one route key matches. */
public final class Forwarding {
    public static final Forwarding NONE = new Forwarding(Kind.NONE, 0, null);
    public static final Forwarding DROP = new Forwarding(Kind.DROP, 0, null);

    /** The kinds of forwarding state. */
    public enum Kind {
        /** No entry: a less specific route takes the packets. */
        NONE,
        /** The packets are dropped, and no other route sees them. */
        DROP,
        /** The packets go to their destination on an interface's own link. */
        CONNECTED,
        /** The packets go to a next hop. */
        VIA
    }

    private final Kind kind;
    private final long interfaceId;
    private final @Nullable NextHop nextHop;

    private Forwarding(Kind kind, long interfaceId, @Nullable NextHop nextHop) {
        this.kind = kind;
        this.interfaceId = interfaceId;
        this.nextHop = nextHop;
    }

    public static Forwarding connected(long interfaceId) {
        return new Forwarding(Kind.CONNECTED, interfaceId, null);
    }

    public static Forwarding via(NextHop nextHop) {
        return new Forwarding(Kind.VIA, nextHop.interfaceId(), nextHop);
    }

    public Kind kind() {
        return kind;
    }

    /** Whether packets are sent on. */
    public boolean leaves() {
        return kind == Kind.CONNECTED || kind == Kind.VIA;
    }

    /** Where the packets leave, if they do. */
    public long interfaceId() {
        return interfaceId;
    }

    /** For {@link Kind#VIA} only. */
    public NextHop nextHop() {
        return requireNonNull(nextHop);
    }

    boolean isVia(long link) {
        return kind == Kind.VIA && interfaceId == link;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof Forwarding)) {
            return false;
        }
        Forwarding that = (Forwarding) other;
        return kind == that.kind
                && interfaceId == that.interfaceId
                && Objects.equals(nextHop, that.nextHop);
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, interfaceId, nextHop);
    }

    @Override
    public String toString() {
        switch (kind) {
            case VIA:
                return "via " + nextHop;
            case CONNECTED:
                return "connected " + interfaceId;
            default:
                return kind.name().toLowerCase(Locale.ROOT);
        }
    }
}
