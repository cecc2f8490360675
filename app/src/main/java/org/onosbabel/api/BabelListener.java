package org.onosbabel.api;

import org.onosproject.event.EventListener;

/** Hears of all instances' changes on ONOS's event thread, which it must not hold up. */
public interface BabelListener extends EventListener<BabelEvent> {}
