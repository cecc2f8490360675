package org.onosbabel.app.config;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The numbers of the pipeline's three OpenFlow tables. */
public final class Tables {
    public final int admit;
    public final int route;
    public final int nextHop;

    Tables(int admit, int route, int nextHop) {
        this.admit = admit;
        this.route = route;
        this.nextHop = nextHop;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof Tables)) {
            return false;
        }
        Tables that = (Tables) other;
        return admit == that.admit && route == that.route && nextHop == that.nextHop;
    }

    @Override
    public int hashCode() {
        return Objects.hash(admit, route, nextHop);
    }
}
