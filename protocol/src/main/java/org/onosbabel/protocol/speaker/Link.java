package org.onosbabel.protocol.speaker;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An entry in one of a destination's lists. A list is its first entry, or null. */
abstract class Link<T extends Link<T>> {
    @Nullable T next;

    /** The list without the entries that match. */
    static <T extends Link<T>> @Nullable T without(@Nullable T list, Predicate<T> unwanted) {
        T first = null;
        T last = null;
        for (T entry = list; entry != null; entry = entry.next) {
            if (!unwanted.test(entry)) {
                first = first == null ? entry : first;
                last = entry;
            } else if (last != null) {
                last.next = entry.next;
            }
        }
        return first;
    }
}
