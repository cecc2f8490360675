package org.onosbabel.api;

import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;

/** A port or a switch that an operator has taken out of service. */
public final class Drain {

    public final DeviceId device;

    /** Null for the whole switch. */
    public final @Nullable PortName port;

    /** If not, the drain waits for it to come back into the configuration. */
    public final boolean configured;

    public Drain(DeviceId device, @Nullable PortName port, boolean configured) {
        this.device = device;
        this.port = port;
        this.configured = configured;
    }
}
