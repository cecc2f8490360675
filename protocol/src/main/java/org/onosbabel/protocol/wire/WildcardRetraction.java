package org.onosbabel.protocol.wire;

/** An Update with AE 0: retracts all that its sender advertised (RFC 8966 section 4.6.9). */
public final class WildcardRetraction implements Tlv {
    public final int seqno;
    public final int interval;

    public WildcardRetraction(int seqno, int interval) {
        this.seqno = seqno;
        this.interval = interval;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.wildcardRetraction(this);
    }

    @Override
    public String toString() {
        return "retract any";
    }
}
