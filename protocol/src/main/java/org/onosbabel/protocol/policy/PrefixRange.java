package org.onosbabel.protocol.policy;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Prefix;

/** The prefixes within a prefix, or of either family, whose length lies in a range. */
public final class PrefixRange {
    public static final PrefixRange ANY = new PrefixRange(null, 0, Family.IPV6.bits());

    private final @Nullable Prefix within;
    private final int shortest;
    private final int longest;

    public PrefixRange(@Nullable Prefix within, int shortest, int longest) {
        this.within = within;
        this.shortest = shortest;
        this.longest = longest;
    }

    boolean contains(Prefix prefix) {
        return prefix.length() >= shortest
                && prefix.length() <= longest
                && (within == null || within.contains(prefix));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof PrefixRange)) {
            return false;
        }
        PrefixRange that = (PrefixRange) other;
        return Objects.equals(within, that.within)
                && shortest == that.shortest
                && longest == that.longest;
    }

    @Override
    public int hashCode() {
        return Objects.hash(within, shortest, longest);
    }
}
