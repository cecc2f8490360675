package org.onosbabel.protocol.wire;

/** Asks for an Acknowledgment within the interval (RFC 8966 section 4.6.3). */
public final class AckRequest implements Tlv {
    public final int opaque;
    public final int interval;

    public AckRequest(int opaque, int interval) {
        this.opaque = opaque;
        this.interval = interval;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.ackRequest(this);
    }

    @Override
    public String toString() {
        return "ack-request " + opaque + " interval " + interval;
    }
}
