package org.onosbabel.app.service;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.onosbabel.api.MissingSwitch;
import org.onosbabel.api.Page;
import org.onosbabel.api.Query;
import org.onosproject.net.DeviceId;

/**
 * Makes one page out of the switches' slices. All are asked at once for an equal share, and those
 * that the page needs more of are asked again, so that at most about two pages' worth is ever sent.
 */
final class Pager<T> {
    private final Masters masters;
    private final Query query;
    private final Function<Query, Question<Slicer.Slice<T>>> slicer;
    private final List<T> items = new ArrayList<>();
    private final List<MissingSwitch> missing = new ArrayList<>();
    private String cursor = "";
    private boolean more;

    Pager(Masters masters, Query query, Function<Query, Question<Slicer.Slice<T>>> slicer) {
        this.masters = masters;
        this.query = query;
        this.slicer = slicer;
    }

    Page<T> page(Directory directory) {
        List<DeviceId> devices = directory.select(query.device());
        int share = Math.max(1, query.limit() / Math.max(1, devices.size()));
        int prefixes = 0;
        for (Answer<Slicer.Slice<T>> answer :
                masters.ask(slicer.apply(query.limit(share)), devices)) {
            prefixes += answer.value == null ? 0 : answer.value.prefixes;
            if (take(answer)) {
                Query rest = query.after(cursor).limit(query.limit() - items.size());
                take(masters.ask(slicer.apply(rest), answer.device));
            }
        }
        return new Page<>(items, prefixes, more ? cursor : null, missing);
    }

    /** Says whether the page has room for what is left of this switch. */
    private boolean take(Answer<Slicer.Slice<T>> answer) {
        if (answer.value == null && query.device() == null) {
            missing.add(answer.missing());
            return false;
        }
        Slicer.Slice<T> slice = answer.orThrow();
        for (Slicer.Group<T> group : slice.groups) {
            if (isFull()) {
                more = true;
                return false;
            }
            items.addAll(group.items);
            cursor = group.cursor;
        }
        more |= slice.more && isFull();
        return slice.more && !isFull();
    }

    private boolean isFull() {
        return items.size() >= query.limit();
    }
}
