package org.onosbabel.app;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.onosbabel.app.service.Drains;
import org.onosproject.net.DeviceId;
import org.onosproject.store.serializers.KryoNamespaces;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.MapEventListener;
import org.onosproject.store.service.Serializer;
import org.onosproject.store.service.StorageService;

/** Keeps what is drained in ONOS's store, so that a restart does not put it back in service. */
final class StoredDrains implements Drains {
    /**
     * Stored state: the 1 is the format's version. A key is DEVICE/ID with a {@link PortId}, or 0
     * for the switch.
     */
    private static final String NAME = "onos-babel-1-drained";

    private final ConsistentMap<String, Boolean> stored;
    private final MapEventListener<String, Boolean> listener;

    /** A copy, so that a port's going down never waits for the store. */
    private final Set<String> drained = ConcurrentHashMap.newKeySet();

    private volatile Runnable onChange = () -> {};

    StoredDrains(StorageService storage) {
        stored =
                storage.<String, Boolean>consistentMapBuilder()
                        .withName(NAME)
                        .withSerializer(Serializer.using(KryoNamespaces.BASIC))
                        .build();
        listener = event -> copy(event.key(), event.newValue() != null);
        stored.addListener(listener);
        try {
            drained.addAll(stored.keySet());
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    void onChange(Runnable action) {
        onChange = action;
    }

    void close() {
        stored.removeListener(listener);
    }

    @Override
    public Set<DeviceId> devices() {
        return drained.stream()
                .map(key -> DeviceId.deviceId(key.substring(0, key.lastIndexOf('/'))))
                .collect(Collectors.toSet());
    }

    @Override
    public Set<Long> of(DeviceId device) {
        String prefix = device + "/";
        return drained.stream()
                .filter(key -> key.startsWith(prefix))
                .map(key -> Long.valueOf(key.substring(prefix.length())))
                .collect(Collectors.toSet());
    }

    @Override
    public boolean set(DeviceId device, long portId, boolean now) {
        String key = device + "/" + portId;
        boolean changed = now ? stored.putIfAbsent(key, true) == null : stored.remove(key) != null;
        copy(key, now);
        return changed;
    }

    private void copy(String key, boolean present) {
        if (present ? drained.add(key) : drained.remove(key)) {
            onChange.run();
        }
    }
}
