package org.onosbabel.simulator.check;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Prefix;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.simulator.network.Router;
import org.onosbabel.simulator.network.Rule;

/** All the packets that match the same route keys, and so take the same path everywhere. */
final class Flow {
    /** RFC 9079 section 4. */
    private static final Comparator<RouteKey> DESTINATION_FIRST =
            Comparator.<RouteKey>comparingInt(key -> key.destination().length())
                    .thenComparingInt(key -> key.source().length())
                    .reversed();

    /** The one that wins comes first. */
    final List<RouteKey> keys;

    private Flow(List<RouteKey> keys) {
        this.keys = keys;
    }

    /** Divides all packets into flows, leaving out those that match nothing. */
    static List<Flow> of(Collection<RouteKey> keys) {
        Set<List<RouteKey>> matches = new LinkedHashSet<>();
        for (Prefix destination : longestMatches(keys, RouteKey::destination)) {
            List<RouteKey> covering =
                    keys.stream()
                            .filter(key -> key.destination().contains(destination))
                            .sorted(DESTINATION_FIRST)
                            .collect(toList());
            for (Prefix source : longestMatches(covering, RouteKey::source)) {
                matches.add(
                        covering.stream()
                                .filter(key -> key.source().contains(source))
                                .collect(toList()));
            }
        }
        return matches.stream().map(Flow::new).collect(toList());
    }

    @Nullable Rule lookUp(Router router) {
        for (RouteKey key : keys) {
            Rule rule = router.table.rule(key);
            if (rule != null) {
                return rule;
            }
        }
        return null;
    }

    /** The prefixes that are the longest match of some address: longer ones do not fill them. */
    private static List<Prefix> longestMatches(
            Collection<RouteKey> keys, Function<RouteKey, Prefix> part) {
        TreeSet<Prefix> sorted = keys.stream().map(part).collect(toCollection(TreeSet::new));
        List<Prefix> found = new ArrayList<>();
        for (Prefix prefix : sorted) {
            BigInteger free = size(prefix);
            Prefix last = null;
            for (Prefix inner : sorted.tailSet(prefix, false)) {
                if (!prefix.contains(inner)) {
                    break;
                }
                if (last == null || !last.contains(inner)) {
                    free = free.subtract(size(inner));
                    last = inner;
                }
            }
            if (free.signum() > 0) {
                found.add(prefix);
            }
        }
        return found;
    }

    private static BigInteger size(Prefix prefix) {
        return BigInteger.ONE.shiftLeft(prefix.family().bits() - prefix.length());
    }
}
