package org.onosbabel.app;

import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;

/** What ONOS's own services do not offer of this instance's OpenFlow connections. */
interface Connections {
    /** Where ONOS's OpenFlow controller is not active. */
    Connections NONE =
            new Connections() {
                @Override
                public void puntExpired(DeviceId deviceId, boolean wanted) {}

                @Override
                public @Nullable Object find(DeviceId deviceId) {
                    return null;
                }
            };

    /** Asks a switch for the packets whose hop limit runs out. */
    void puntExpired(DeviceId deviceId, boolean wanted);

    /** The same object for as long as the connection lasts, or null if there is none. */
    @Nullable Object find(DeviceId deviceId);
}
