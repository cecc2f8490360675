package org.onosbabel.app.config;

import org.onosbabel.protocol.speaker.InterfaceOptions;

/** One port's options, with the defaults filled in. */
public final class PortConfig {
    /** The port routes and its subnets are announced, but Babel is not spoken on it. */
    public final boolean passive;

    public final InterfaceOptions options;

    PortConfig(boolean passive, InterfaceOptions options) {
        this.passive = passive;
        this.options = options;
    }
}
