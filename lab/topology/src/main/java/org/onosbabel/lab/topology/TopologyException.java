package org.onosbabel.lab.topology;

/** A mistake in a topology. The message names the place and the reason. */
public final class TopologyException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TopologyException(String message) {
        super(message);
    }
}
