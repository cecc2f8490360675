package org.onosbabel.cli;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.onosbabel.api.Page;
import org.onosbabel.api.Query;

/** Reads a table of the service page by page. */
final class Pages {
    private Pages() {}

    /** Says whether it stopped for the limit. One prefix's entries are always in one page. */
    static <T> boolean forEach(
            Function<Query, Page<T>> read, Query query, int limit, Consumer<List<T>> action)
            throws InterruptedException {
        Query next = query;
        for (int left = limit; left > 0; ) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            Page<T> page = read.apply(next.limit(Math.min(left, Query.MAX_LIMIT)));
            action.accept(page.items);
            left -= page.items.size();
            if (page.next == null) {
                return false;
            }
            next = query.after(page.next);
        }
        return true;
    }
}
