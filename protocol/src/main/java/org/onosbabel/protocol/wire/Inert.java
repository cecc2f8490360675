package org.onosbabel.protocol.wire;

import org.jspecify.annotations.Nullable;

/**
 * A TLV that asks nothing of the speaker: padding, parser state or authentication. Kept for traces.
 */
public final class Inert implements Tlv {
    private final String name;
    private final @Nullable Object value;

    Inert(String name, @Nullable Object value) {
        this.name = name;
        this.value = value;
    }

    @Override
    public void accept(Visitor visitor) {
        visitor.inert(this);
    }

    @Override
    public String toString() {
        return value == null ? name : name + " " + value;
    }
}
