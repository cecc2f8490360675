package org.onosbabel.app.config;

import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** A filter's port and VLAN. Either may be null, for any. */
final class PortMatch implements LongPredicate {
    private final @Nullable Long number;
    private final @Nullable Integer vlan;

    PortMatch(@Nullable Long number, @Nullable Integer vlan) {
        this.number = number;
        this.vlan = vlan;
    }

    @Override
    public boolean test(long id) {
        return (number == null || number == PortId.number(id))
                && (vlan == null || vlan == PortId.vlan(id));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof PortMatch)) {
            return false;
        }
        PortMatch that = (PortMatch) other;
        return Objects.equals(number, that.number) && Objects.equals(vlan, that.vlan);
    }

    @Override
    public int hashCode() {
        return Objects.hash(number, vlan);
    }
}
