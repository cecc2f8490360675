package org.onosbabel.protocol.wire;

/** A TLV that must not be acted on: either malformed, or of an extension that we lack. */
public final class Skipped implements Tlv {
    public final int type;
    public final boolean malformed;
    public final String reason;

    Skipped(int type, boolean malformed, String reason) {
        this.type = type;
        this.malformed = malformed;
        this.reason = reason;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.skipped(this);
    }

    @Override
    public String toString() {
        return (malformed ? "malformed" : "ignored") + " TLV " + type + ": " + reason;
    }
}
