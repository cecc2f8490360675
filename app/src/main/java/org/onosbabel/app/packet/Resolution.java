package org.onosbabel.app.packet;

import org.jspecify.annotations.Nullable;
import org.onlab.packet.MacAddress;
import org.onosbabel.protocol.Address;

/** An ARP or Neighbour Discovery message, in the terms that the two share. */
public final class Resolution {
    /** The address asked for, or null when this is an answer. */
    public final @Nullable Address asked;

    /** The asker's address, which may be unspecified, or the address that is answered for. */
    public final Address sender;

    public final MacAddress senderMac;

    /** Whether it may replace a MAC that is known (RFC 4861 section 7.2.5). */
    public final boolean overrides;

    Resolution(@Nullable Address asked, Address sender, MacAddress senderMac, boolean overrides) {
        this.asked = asked;
        this.sender = sender;
        this.senderMac = senderMac;
        this.overrides = overrides;
    }
}
