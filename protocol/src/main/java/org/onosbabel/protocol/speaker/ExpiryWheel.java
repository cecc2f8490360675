package org.onosbabel.protocol.speaker;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.onosbabel.protocol.Timers;

/**
 * Times every destination with one timer. A deadline that moves later, as each refresh makes it,
 * costs nothing: the destination is visited at the old time and filed again.
 */
final class ExpiryWheel {
    private static final long SLOT = 100;

    private final NavigableMap<Long, List<Destination>> slots = new TreeMap<>();
    private final Timers.Timer timer;
    private final Consumer<Destination> visitor;

    ExpiryWheel(Timers timers, Consumer<Destination> visitor) {
        this.visitor = visitor;
        timer = timers.create(this::visitFirstSlot);
    }

    void visitBy(Destination destination, long deadline) {
        if (deadline == Timers.NEVER) {
            return;
        }
        long slot = (deadline + SLOT - 1) / SLOT * SLOT;
        if (slot < destination.visitAt) {
            destination.visitAt = slot;
            List<Destination> due = slots.computeIfAbsent(slot, time -> new ArrayList<>());
            due.add(destination);
            if (due.size() == 1) {
                timer.setAt(slots.firstKey());
            }
        }
    }

    void clear() {
        slots.clear();
        timer.cancel();
    }

    private void visitFirstSlot() {
        Map.Entry<Long, List<Destination>> slot = slots.pollFirstEntry();
        timer.setAt(slots.isEmpty() ? Timers.NEVER : slots.firstKey());
        for (Destination destination : slot.getValue()) {
            if (destination.visitAt == slot.getKey()) {
                destination.visitAt = Timers.NEVER;
                visitor.accept(destination);
            }
        }
    }
}
