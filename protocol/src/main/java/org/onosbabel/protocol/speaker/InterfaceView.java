package org.onosbabel.protocol.speaker;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;

/** An entry of the interface table, as it was when asked for. */
public final class InterfaceView {
    public final List<NeighbourView> neighbours;
    public final boolean inMemory;

    /** The last sender whose packet had no right MAC, if that was lately. */
    public final @Nullable Address unauthenticated;

    /** Whether that packet, or with no keys the last packet, was signed at all. */
    public final boolean heardSigned;

    InterfaceView(Node node, Interface link) {
        neighbours =
                link.neighbours.values().stream()
                        .map(NeighbourView::new)
                        .collect(Collectors.toUnmodifiableList());
        inMemory = link.shortcut.farEnd() != null;
        unauthenticated =
                node.now() < link.transport.rejectedUntil ? link.transport.rejected : null;
        heardSigned = link.transport.heardSigned;
    }
}
