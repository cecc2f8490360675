package org.onosbabel.app;

import org.onosproject.net.DeviceId;

/** Asks switches for the packets whose hop limit runs out, which ONOS itself never does. */
interface ExpiredPackets {
    void punt(DeviceId deviceId, boolean wanted);
}
