package org.onosbabel.protocol.speaker;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Prefix;
import org.onosbabel.protocol.RouteKey;

/** The pairs of lengths that a table's keys have, so that a packet's route takes few look-ups. */
final class PrefixLengths {
    private static final int LENGTHS = 129;

    /** In the order of RFC 9079 section 4, the most specific first. */
    private final Map<Family, Multiset<Integer>> pairs = new EnumMap<>(Family.class);

    void add(RouteKey key) {
        of(key.family()).add(rank(key));
    }

    void remove(RouteKey key) {
        of(key.family()).remove(rank(key));
    }

    void clear() {
        pairs.clear();
    }

    /** Every key that could match this packet, the one that would win first. */
    Stream<RouteKey> candidates(Address destination, Address source) {
        return of(destination.family()).elementSet().stream()
                .map(
                        rank ->
                                RouteKey.of(
                                        Prefix.of(destination, rank / LENGTHS),
                                        Prefix.of(source, rank % LENGTHS)));
    }

    private Multiset<Integer> of(Family family) {
        return pairs.computeIfAbsent(
                family, key -> TreeMultiset.create(Comparator.<Integer>reverseOrder()));
    }

    private static int rank(RouteKey key) {
        return LENGTHS * key.destination().length() + key.source().length();
    }
}
