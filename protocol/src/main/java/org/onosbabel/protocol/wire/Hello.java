package org.onosbabel.protocol.wire;

/** RFC 8966 section 4.6.5. An interval of 0 marks an unscheduled Hello. */
public final class Hello implements Tlv {
    public final boolean unicast;
    public final int seqno;
    public final int interval;
    public final long timestamp;

    public Hello(boolean unicast, int seqno, int interval) {
        this(unicast, seqno, interval, NO_TIMESTAMP);
    }

    public Hello(boolean unicast, int seqno, int interval, long timestamp) {
        this.unicast = unicast;
        this.seqno = seqno;
        this.interval = interval;
        this.timestamp = timestamp;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.hello(this);
    }

    @Override
    public String toString() {
        return (unicast ? "unicast-hello " : "hello ")
                + seqno
                + " interval "
                + interval
                + (timestamp == NO_TIMESTAMP ? "" : " timestamp " + timestamp);
    }
}
