package org.onosbabel.protocol.speaker;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Seqno;

/** One interface's way to its neighbour through the {@link Fabric}. */
final class Shortcut {
    /** Long enough to be cheap, short enough not to hold up the receiver's Hellos. */
    static final int PACKET_LENGTH = 8192;

    private static final int NONE = -1;

    private final Node node;
    private final Interface link;
    private Fabric.@Nullable End near;
    private boolean open;

    /** The seqno of our last Hello when an update or request last took the wire. */
    private int onWireSince = NONE;

    Shortcut(Node node, Interface link) {
        this.node = node;
        this.link = link;
    }

    /** Follows any change of the neighbour table, the Hello seqnos or the options. */
    void update() {
        Fabric.Mailbox mailbox = node.mailbox;
        Neighbour only =
                link.options.inMemory && !node.wireOnly.test(link.id) && link.neighbours.size() == 1
                        ? link.neighbours.values().iterator().next()
                        : null;
        boolean heard = only != null && only.isHeard() && link.equals(node.interfaces.get(link.id));
        Fabric.End next =
                mailbox != null && only != null && heard
                        ? new Fabric.End(mailbox, link, only)
                        : null;
        if (near != null || next != null) {
            node.fabric.replace(near, next);
            near = next;
            open &= next != null;
        }
    }

    /**
     * The far end, if packets can go to it in memory. They must not overtake one on the wire, so
     * the far end must first have heard a later Hello.
     */
    Fabric.@Nullable End farEnd() {
        Fabric.End far = near == null ? null : node.fabric.facing(near);
        open = far != null && (onWireSince == NONE || Seqno.isNewer(far.heardSeqno, onWireSince));
        if (!open) {
            return null;
        }
        onWireSince = NONE;
        return far;
    }

    /** Whether the last packet went in memory, so that the next is likely to. */
    boolean isOpen() {
        return open;
    }

    void tookTheWire() {
        onWireSince = link.helloSeqno();
    }

    /** Unsigned: the neighbour's Hellos have proved who it is. */
    void send(Fabric.End far, byte[] packet) {
        node.counters.increment(SpeakerCounter.PACKETS_IN_MEMORY);
        far.mailbox.post(far.interfaceId, link.address, packet);
    }
}
