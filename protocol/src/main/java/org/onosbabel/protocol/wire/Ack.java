package org.onosbabel.protocol.wire;

/** Answers an Acknowledgment Request (RFC 8966 section 4.6.4). */
public final class Ack implements Tlv {
    public final int opaque;

    public Ack(int opaque) {
        this.opaque = opaque;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.ack(this);
    }

    @Override
    public String toString() {
        return "ack " + opaque;
    }
}
