package org.onosbabel.api;

import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;

/** A switch that an answer leaves out, since its router could not be asked. */
public final class MissingSwitch {

    public final DeviceId device;

    /** The id of the ONOS instance that is its master, if one is known. */
    public final @Nullable String instance;

    /** Why, in words. */
    public final String reason;

    public MissingSwitch(DeviceId device, @Nullable String instance, String reason) {
        this.device = device;
        this.instance = instance;
        this.reason = reason;
    }

    @Override
    public String toString() {
        return device + ": " + reason;
    }
}
