package org.onosbabel.simulator.scenario;

/** A mistake in what the user gave. The message names the place and the reason. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }
}
