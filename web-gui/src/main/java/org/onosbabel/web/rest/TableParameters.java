package org.onosbabel.web.rest;

import java.util.function.BiFunction;
import java.util.function.Function;
import javax.ws.rs.QueryParam;
import org.jspecify.annotations.Nullable;
import org.onosbabel.api.Query;

/** What selects a page of the route, source or request table. */
public class TableParameters {
    @QueryParam("device")
    @Nullable String device;

    @QueryParam("within")
    @Nullable String within;

    @QueryParam("covering")
    @Nullable String covering;

    @QueryParam("text")
    @Nullable String text;

    @QueryParam("router-id")
    @Nullable String routerId;

    @QueryParam("after")
    @Nullable String after;

    @QueryParam("limit")
    @Nullable String limit;

    Query query() {
        Query query = Query.ALL;
        query = narrow(query, Query::device, "device", device, Parameters::device);
        query = narrow(query, Query::within, "within", within, Parameters::prefix);
        query = narrow(query, Query::covering, "covering", covering, Parameters::address);
        query = narrow(query, Query::text, "text", text, Function.identity());
        query = narrow(query, Query::routerId, "router-id", routerId, Function.identity());
        query = narrow(query, Query::after, "after", after, Function.identity());
        return narrow(query, Query::limit, "limit", limit, Parameters::count);
    }

    static <T> Query narrow(
            Query query,
            BiFunction<Query, T, Query> condition,
            String name,
            @Nullable String value,
            Function<String, T> parser) {
        return value == null
                ? query
                : condition.apply(query, Parameters.required(name, value, parser));
    }
}
