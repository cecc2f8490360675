package org.onosbabel.lab.topology;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/** A switch's static route. The application checks all but its addresses. */
public final class StaticRoute {
    private final JsonNode json;
    private final RouteKey key;
    private final Optional<Prefix> via;

    StaticRoute(Field field) {
        field.allowOnly("prefix", "srcPrefix", "via", "port", "vlan", "drop", "metric");
        json = field.json();
        RouteKey plain = field.get("prefix").parse(RouteKey::parse);
        Field source = field.get("srcPrefix");
        key =
                source.isAbsent()
                        ? plain
                        : source.parse(text -> RouteKey.parse(plain + " from " + text));
        via =
                field.get("via").isAbsent()
                        ? Optional.empty()
                        : Optional.of(field.get("via").parse(Prefix::parse));
    }

    public RouteKey key() {
        return key;
    }

    /** The next hop; none if the route drops. */
    public Optional<Prefix> via() {
        return via;
    }

    JsonNode toJson() {
        return json.deepCopy();
    }
}
