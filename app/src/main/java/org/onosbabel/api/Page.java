package org.onosbabel.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Part of a table, in the order of switch, prefix and source prefix. */
public final class Page<T> {

    public final List<T> items;

    /** In all pages, by the query's conditions on switch and prefix alone. */
    public final int prefixes;

    /** For {@link Query#after}, or null on the last page. */
    public final @Nullable String next;

    /** The switches whose entries it lacks. The next page does not go back for them. */
    public final List<MissingSwitch> missing;

    public Page(List<T> items, int prefixes, @Nullable String next) {
        this(items, prefixes, next, List.of());
    }

    public Page(List<T> items, int prefixes, @Nullable String next, List<MissingSwitch> missing) {
        this.items = List.copyOf(items);
        this.prefixes = prefixes;
        this.next = next;
        this.missing = List.copyOf(missing);
    }
}
