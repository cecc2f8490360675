package org.onosbabel.app.config;

import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.Config;
import org.onosproject.net.config.InvalidFieldException;

/** The value of the {@code babel} key, as ONOS stores it. */
public final class BabelConfig extends Config<ApplicationId> {
    public static final String KEY = "babel";

    private final boolean stored;
    private final Consumer<@Nullable String> onRefusal;

    /**
     * ONOS deletes a stored value that is not valid when the application starts, be it only for a
     * key file that is missing. Such a value passes here, and is refused when it is applied.
     */
    public BabelConfig(boolean stored, Consumer<@Nullable String> onRefusal) {
        this.onRefusal = onRefusal;
        this.stored = stored;
    }

    /** Throws, since ONOS then puts the field and the reason into its answer. */
    @Override
    public boolean isValid() {
        if (!stored) {
            switches();
            // ONOS posts no event for a value that equals the stored one.
            onRefusal.accept(null);
        }
        return true;
    }

    /**
     * The configured switches.
     *
     * @throws InvalidFieldException for the first mistake
     */
    public Map<DeviceId, SwitchConfig> switches() {
        try {
            return ConfigParser.parse(node());
        } catch (InvalidFieldException e) {

            onRefusal.accept(String.valueOf(e.getMessage()));
            throw e;
        }
    }
}
