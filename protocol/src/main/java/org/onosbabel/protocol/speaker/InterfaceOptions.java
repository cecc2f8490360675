package org.onosbabel.protocol.speaker;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Metric;

/** How Babel runs on one interface. Intervals are in centiseconds, as on the wire. */
public final class InterfaceOptions {
    /** The longest interval that a TLV can carry; one more means "never" in an Update. */
    public static final int MAX_INTERVAL = 0xfffe;

    /** The longest Hello interval whose IHU interval, three times as long, fits a TLV. */
    public static final int MAX_HELLO_INTERVAL = MAX_INTERVAL / 3;

    /** IPv6's minimum (RFC 8200 section 5). */
    public static final int MIN_MTU = 1280;

    public static final int MAX_MTU = 9216;

    public final LinkType type;
    public final int helloInterval;
    public final int updateInterval;
    public final int rxcost;
    public final boolean splitHorizon;
    public final int mtu;

    private InterfaceOptions(Builder builder) {
        type = builder.type;
        helloInterval = builder.helloInterval;
        updateInterval =
                Objects.requireNonNullElse(
                        builder.updateInterval, Math.min(MAX_INTERVAL, 4 * helloInterval));
        rxcost = Objects.requireNonNullElse(builder.rxcost, type.defaultRxcost());
        splitHorizon = Objects.requireNonNullElse(builder.splitHorizon, type.defaultSplitHorizon());
        mtu = builder.mtu;
    }

    /** Starts from the defaults of RFC 8966 appendix B. */
    public static Builder builder() {
        return new Builder();
    }

    int ihuInterval() {
        return 3 * helloInterval;
    }

    /** The MTU less the IPv6 and UDP headers. */
    int maxPacketLength() {
        return mtu - 48;
    }

    private List<Object> values() {
        return List.of(type, helloInterval, updateInterval, rxcost, splitHorizon, mtu);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof InterfaceOptions
                && values().equals(((InterfaceOptions) other).values());
    }

    @Override
    public int hashCode() {
        return values().hashCode();
    }

    /** Options that are not set follow from those that are. */
    public static final class Builder {
        private LinkType type = LinkType.WIRED;
        private int helloInterval = 400;
        private @Nullable Integer updateInterval;
        private @Nullable Integer rxcost;
        private @Nullable Boolean splitHorizon;
        private int mtu = 1500;

        private Builder() {}

        public Builder type(LinkType value) {
            type = value;
            return this;
        }

        public Builder helloInterval(int value) {
            helloInterval = within(value, 1, MAX_HELLO_INTERVAL);
            return this;
        }

        public Builder updateInterval(int value) {
            updateInterval = within(value, 1, MAX_INTERVAL);
            return this;
        }

        public Builder rxcost(int value) {
            rxcost = within(value, 1, Metric.INFINITY - 1);
            return this;
        }

        public Builder splitHorizon(boolean value) {
            splitHorizon = value;
            return this;
        }

        public Builder mtu(int value) {
            mtu = within(value, MIN_MTU, MAX_MTU);
            return this;
        }

        public InterfaceOptions build() {
            return new InterfaceOptions(this);
        }

        private static int within(int value, int min, int max) {
            checkArgument(value >= min && value <= max, "%s is not in %s to %s", value, min, max);
            return value;
        }
    }
}
