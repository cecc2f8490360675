package org.onosbabel.app.router;

/** Hears a port's Babel frames in both directions, on the router's thread. */
public interface Tap {
    void frame(byte[] bytes);
}
