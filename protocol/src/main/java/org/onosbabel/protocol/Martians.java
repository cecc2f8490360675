package org.onosbabel.protocol;

import com.google.common.collect.ImmutableList;
import java.util.stream.Stream;

/** The default filter: destinations that no router should learn (RFC 8966 appendix C). */
public final class Martians {
    public static final ImmutableList<Prefix> PREFIXES =
            Stream.of(
                            "0.0.0.0/8",
                            "127.0.0.0/8",
                            "169.254.0.0/16",
                            "224.0.0.0/3",
                            "::/127",
                            "::ffff:0:0/96",
                            "fe80::/10",
                            "ff00::/8")
                    .map(Prefix::parse)
                    .collect(ImmutableList.toImmutableList());

    private Martians() {}

    public static boolean contains(Prefix destination) {
        for (Prefix martian : PREFIXES) {
            if (martian.contains(destination)) {
                return true;
            }
        }
        return false;
    }
}
