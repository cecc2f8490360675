package org.onosbabel.protocol.speaker;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable value for each {@link Limit}. */
@SuppressWarnings("EnumOrdinal") // The index never leaves this object.
public final class Limits {
    /**
     * No limit but those on neighbours, whose table is searched, and on origins, which are stored.
     */
    public static final Limits NONE =
            unlimited()
                    .with(Limit.NEIGHBOURS_PER_PORT, 256)
                    .with(Limit.ORIGINS_PER_SWITCH, 16_384)
                    .with(Limit.ORIGINS_PER_PORT, 12_288);

    private final int[] values;

    private Limits(int[] values) {
        this.values = values;
    }

    private static Limits unlimited() {
        int[] values = new int[Limit.values().length];
        Arrays.fill(values, Integer.MAX_VALUE);
        return new Limits(values);
    }

    public int get(Limit limit) {
        return values[limit.ordinal()];
    }

    public Limits with(Limit limit, int value) {
        checkArgument(value > 0, "%s must be positive", limit);
        int[] changed = values.clone();
        changed[limit.ordinal()] = value;
        return new Limits(changed);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Limits && Arrays.equals(values, ((Limits) other).values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }
}
