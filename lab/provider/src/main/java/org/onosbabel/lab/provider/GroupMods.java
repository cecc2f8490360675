package org.onosbabel.lab.provider;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.onosproject.core.GroupId;
import org.onosproject.net.group.GroupOperation;

/**
 * The group-mods that an error may yet refer to. Stock ONOS keeps one for each group id, whichever
 * switch it went to, and forgets it once any switch reports that id. Other errors go unreported.
 */
final class GroupMods {
    private final Map<GroupId, Map.Entry<Long, GroupOperation>> latest = new HashMap<>();

    synchronized void sent(long xid, GroupOperation operation) {
        latest.put(operation.groupId(), Map.entry(xid, operation));
    }

    synchronized void reported(GroupId id) {
        latest.remove(id);
    }

    synchronized Optional<GroupOperation> refused(long xid) {
        Optional<GroupOperation> operation =
                latest.values().stream()
                        .filter(mod -> mod.getKey() == xid)
                        .map(Map.Entry::getValue)
                        .findFirst();
        operation.ifPresent(found -> latest.remove(found.groupId()));
        return operation;
    }
}
