package org.onosbabel.app.service;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosbabel.api.BabelSwitch;
import org.onosbabel.api.Page;
import org.onosbabel.api.Query;
import org.onosbabel.app.config.SwitchConfig;
import org.onosbabel.app.router.RouterView;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Prefix;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.speaker.Inspector;
import org.onosproject.net.DeviceId;

/** Reads one page of a table that is kept by route key, in steps that never hold up a router. */
final class Pager<V, T> {
    private static final int KEYS_PER_STEP = 1000;
    private static final String BAD_CURSOR = "after must be the next of an earlier page";

    /** Turns the speaker's view of an entry into the service's, or into null to leave it out. */
    interface Converter<V, T> {
        @Nullable T convert(SwitchConfig config, RouteKey key, V view, long now);
    }

    private final Directory directory;
    private final Query query;
    private final BiFunction<Inspector, RouteKey, List<V>> read;
    private final Converter<V, T> converter;
    private final List<T> items = new ArrayList<>();
    private @Nullable String next;

    Pager(
            Directory directory,
            Query query,
            BiFunction<Inspector, RouteKey, List<V>> read,
            Converter<V, T> converter) {
        this.directory = directory;
        this.query = query;
        this.read = read;
        this.converter = converter;
    }

    Page<T> page() {
        String after = query.after();
        int comma = after == null ? 0 : after.indexOf(',');
        checkArgument(after == null || comma > 0, BAD_CURSOR);
        String lastDevice = after == null ? "" : after.substring(0, comma);
        RouteKey lastKey = after == null ? null : cursorKey(after.substring(comma + 1));
        DeviceId only = query.device();
        if (only != null
                && directory.fleet.stateOf(directory.config(only).deviceId)
                        == BabelSwitch.State.ELSEWHERE) {
            throw new IllegalStateException(
                    "another ONOS instance is the master of " + only + "; ask that one");
        }
        Predicate<RouteKey> wanted = keyConditions();
        int prefixes = 0;
        boolean more = false;
        for (SwitchConfig config : directory.select(query.device())) {
            List<RouteKey> keys =
                    directory.ask(config, view -> view.speaker.keys()).orElseGet(ArrayList::new);
            keys.removeIf(wanted.negate());
            prefixes += keys.size();
            int order = config.deviceId.toString().compareTo(lastDevice);
            keys.removeIf(
                    key ->
                            order < 0
                                    || (order == 0 && key.compareTo(requireNonNull(lastKey)) <= 0));
            more |= next == null ? fill(config, keys) : !keys.isEmpty();
        }
        return new Page<>(items, prefixes, more ? next : null);
    }

    /** Says whether keys are left over. */
    private boolean fill(SwitchConfig config, List<RouteKey> keys) {
        Collections.sort(keys);
        int done = 0;
        while (done < keys.size()) {
            // A small first step, since most pages need no more.
            int size = done == 0 ? Math.min(query.limit(), KEYS_PER_STEP) : KEYS_PER_STEP;
            List<RouteKey> step = keys.subList(done, Math.min(keys.size(), done + size));
            Map.Entry<Long, List<List<V>>> read =
                    directory
                            .ask(config, view -> Map.entry(view.now, readAll(view, step)))
                            .orElse(null);
            if (read == null) {
                return false;
            }
            for (List<V> views : read.getValue()) {
                RouteKey key = keys.get(done++);
                views.stream()
                        .map(view -> converter.convert(config, key, view, read.getKey()))
                        .filter(Objects::nonNull)
                        .forEach(items::add);
                if (items.size() >= query.limit()) {
                    next = config.deviceId + "," + key;
                    return done < keys.size();
                }
            }
        }
        return false;
    }

    private List<List<V>> readAll(RouterView view, List<RouteKey> keys) {
        return keys.stream().map(key -> read.apply(view.speaker, key)).collect(Collectors.toList());
    }

    private Predicate<RouteKey> keyConditions() {
        Prefix within = Optional.ofNullable(query.within()).map(Values::of).orElse(null);
        Address covering = Optional.ofNullable(query.covering()).map(Values::of).orElse(null);
        String text =
                Optional.ofNullable(query.text())
                        .map(typed -> typed.strip().toLowerCase(Locale.ROOT))
                        .orElse("");
        return key ->
                (within == null || within.contains(key.destination()))
                        && (covering == null || key.destination().contains(covering))
                        && (text.isEmpty() || key.toString().contains(text));
    }

    private static RouteKey cursorKey(String text) {
        try {
            return RouteKey.parse(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(BAD_CURSOR, e);
        }
    }
}
