package org.onosbabel.protocol.wire;

import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;

/** "I Heard You" (RFC 8966 section 4.6.6). With no address it is for whoever receives it. */
public final class Ihu implements Tlv {
    public final @Nullable Address address;
    public final int rxcost;
    public final int interval;
    public final long originTimestamp;
    public final long receiveTimestamp;

    public Ihu(@Nullable Address address, int rxcost, int interval) {
        this(address, rxcost, interval, NO_TIMESTAMP, NO_TIMESTAMP);
    }

    public Ihu(
            @Nullable Address address,
            int rxcost,
            int interval,
            long originTimestamp,
            long receiveTimestamp) {
        this.address = address;
        this.rxcost = rxcost;
        this.interval = interval;
        this.originTimestamp = originTimestamp;
        this.receiveTimestamp = receiveTimestamp;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.ihu(this);
    }

    @Override
    public String toString() {
        return "ihu "
                + (address == null ? "any" : address)
                + " rxcost "
                + rxcost
                + " interval "
                + interval
                + (originTimestamp == NO_TIMESTAMP
                        ? ""
                        : " timestamps " + originTimestamp + " " + receiveTimestamp);
    }
}
