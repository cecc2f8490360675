package org.onosbabel.app.pipeline;

import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;

/** One switch's group table, as ONOS offers it. Callbacks run on the router's thread. */
public interface Groups {
    /**
     * Tells whether the group is on its way, ahead of any rule written from then on. Only such a
     * rule's barrier can confirm it: ONOS would take until its next poll.
     */
    void add(int id, GroupDescription.Type type, GroupBuckets buckets, Consumer<Boolean> sent);

    void remove(int id);

    /** The application's groups that ONOS has seen in the switch, by their ids. */
    Map<Integer, GroupDescription> present();

    /** Removes the application's groups but these. */
    void retainOnly(Set<Integer> ids, Runnable done);
}
