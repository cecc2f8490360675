package org.onosbabel.protocol.speaker;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Seqno;

/**
 * The speakers of one controller. Two that hear only each other on a link pass all but Hellos and
 * IHUs in memory. Any thread may use it.
 */
public final class Fabric {
    /** Takes a packet to a speaker's own thread and {@link Speaker#receiveInMemory}, in order. */
    public interface Mailbox {
        void post(long interfaceId, Address source, byte[] packet);
    }

    /** An interface with one neighbour, as of the last Hello that it sent or heard. */
    static final class End {
        /** More Hellos than a history holds cannot be lost while the link is up. */
        private static final int MAX_LAG = InterfaceOptions.MAX_HELLOS;

        final Mailbox mailbox;
        final long interfaceId;
        final Address address;
        final Address neighbour;
        final int sentSeqno;
        final int heardSeqno;

        End(Mailbox mailbox, Interface link, Neighbour only) {
            this.mailbox = mailbox;
            interfaceId = link.id;
            address = link.address;
            neighbour = only.address;
            sentSeqno = link.helloSeqno();
            heardSeqno = only.helloSeqno();
        }

        /** A switch has one address on all its ports, so only seqnos tell parallel links apart. */
        private boolean hears(End other) {
            return Math.abs(Seqno.minus(other.sentSeqno, heardSeqno)) <= MAX_LAG;
        }
    }

    /** By their own address and their neighbour's. */
    private final ListMultimap<List<Address>, End> ends = ArrayListMultimap.create();

    /** Forgets a speaker whose thread has ended without {@link Speaker#stop}. */
    public synchronized void leave(Mailbox mailbox) {
        ends.values().removeIf(end -> end.mailbox.equals(mailbox));
    }

    synchronized void replace(@Nullable End old, @Nullable End next) {
        if (old != null) {
            ends.remove(List.of(old.address, old.neighbour), old);
        }
        if (next != null) {
            ends.put(List.of(next.address, next.neighbour), next);
        }
    }

    /** The other end of the same link, if that is beyond doubt. */
    synchronized @Nullable End facing(End near) {
        End found = null;
        for (End far : ends.get(List.of(near.neighbour, near.address))) {
            if (near.hears(far) && far.hears(near)) {
                if (found != null) {
                    return null;
                }
                found = far;
            }
        }
        return found;
    }
}
