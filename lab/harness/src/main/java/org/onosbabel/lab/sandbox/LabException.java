package org.onosbabel.lab.sandbox;

/** The lab could not do or did not see something. The message is fit to show to a user. */
public final class LabException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public LabException(String message) {
        super(message);
    }

    public LabException(String message, Throwable cause) {
        super(message, cause);
    }
}
