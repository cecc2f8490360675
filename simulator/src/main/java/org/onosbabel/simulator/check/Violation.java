package org.onosbabel.simulator.check;

/** The network has broken one of Babel's promises. */
public final class Violation extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Violation(String message) {
        super(message);
    }
}
