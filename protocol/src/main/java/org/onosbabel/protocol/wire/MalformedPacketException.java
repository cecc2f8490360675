package org.onosbabel.protocol.wire;

/** The datagram is no Babel packet, so none of it may be used (RFC 8966 section 4.2). */
public final class MalformedPacketException extends Exception {
    private static final long serialVersionUID = 1;

    MalformedPacketException(String reason) {
        super(reason, null, false, false);
    }
}
