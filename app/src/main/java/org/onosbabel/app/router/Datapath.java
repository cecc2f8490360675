package org.onosbabel.app.router;

import org.onosbabel.app.pipeline.FlowTables;

/** A switch, as a router drives it. */
public interface Datapath extends FlowTables {
    void emit(long port, byte[] frame);
}
