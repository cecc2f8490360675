package org.onosbabel.protocol.wire;

/** One TLV, with the parser state already applied, so that it stands alone. */
public interface Tlv {
    /** Marks a timestamp (RFC 9616) that the TLV does not carry. */
    long NO_TIMESTAMP = -1;

    void accept(Visitor visitor);

    /** Takes each kind of TLV that asks something of its receiver. */
    interface Visitor {
        void ackRequest(AckRequest request);

        void ack(Ack ack);

        void hello(Hello hello);

        void ihu(Ihu ihu);

        void update(Update update);

        void wildcardRetraction(WildcardRetraction retraction);

        void routeRequest(RouteRequest request);

        void seqnoRequest(SeqnoRequest request);

        /** A TLV that asks nothing of the speaker. */
        default void inert(Inert tlv) {}

        default void skipped(Skipped tlv) {}
    }
}
