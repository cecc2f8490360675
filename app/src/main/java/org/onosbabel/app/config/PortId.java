package org.onosbabel.app.config;

import org.onosbabel.api.PortName;

/** A port's number and a VLAN in one long. Without a tag it is the port's number. */
public final class PortId {
    public static final int UNTAGGED = 0;

    static final int MAX_VLAN = PortName.MAX_VLAN;

    private PortId() {}

    public static long of(long number, int vlan) {
        return (long) vlan << 32 | number;
    }

    public static long number(long id) {
        return id & 0xffff_ffffL;
    }

    public static int vlan(long id) {
        return (int) (id >>> 32);
    }

    /** As Linux names a VLAN's interface: 3, or 3.10 for VLAN 10. */
    public static String name(long id) {
        return vlan(id) == UNTAGGED ? Long.toString(id) : number(id) + "." + vlan(id);
    }
}
