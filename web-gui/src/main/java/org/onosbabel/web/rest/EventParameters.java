package org.onosbabel.web.rest;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.ws.rs.QueryParam;
import org.jspecify.annotations.Nullable;
import org.onosbabel.api.BabelJson;
import org.onosbabel.api.BabelService;
import org.onosbabel.api.Change;
import org.onosbabel.api.MissingSwitch;
import org.onosbabel.api.Query;
import org.onosproject.net.DeviceId;

/** What selects a part of the event log. */
public final class EventParameters {
    @QueryParam("device")
    @Nullable String device;

    @QueryParam("text")
    @Nullable String text;

    @QueryParam("after")
    @Nullable String after;

    @QueryParam("limit")
    @Nullable String limit;

    /** The first ones after an id, or with no id the last ones. The oldest comes first. */
    List<Change> select(BabelService babel) {
        DeviceId wanted = Parameters.optionalDevice(device);
        Long id =
                Parameters.optional(
                        "after", after, each -> Parameters.number(each, 0, Long.MAX_VALUE));
        int most =
                limit == null
                        ? Query.ALL.limit()
                        : Parameters.required("limit", limit, Parameters::count);
        String words = text == null ? "" : text.strip().toLowerCase(Locale.ROOT);
        List<Change> found =
                babel.changes(id == null ? 0 : id).stream()
                        .filter(change -> wanted == null || wanted.equals(change.device))
                        .filter(change -> wordsOf(change).contains(words))
                        .collect(Collectors.toList());
        if (wanted != null && found.isEmpty()) {
            // This throws for an unknown switch. One that has left may still have events.
            babel.survey(wanted);
        }
        int count = Math.min(most, found.size());
        int first = id == null ? found.size() - count : 0;
        return found.subList(first, first + count);
    }

    /** The switches whose latest events cannot have come. */
    List<MissingSwitch> missing(BabelService babel) {
        DeviceId wanted = Parameters.optionalDevice(device);
        return babel.survey(null).missing.stream()
                .filter(each -> wanted == null || wanted.equals(each.device))
                .collect(Collectors.toList());
    }

    private static String wordsOf(Change change) {
        return String.join("\n", BabelJson.name(change.type), change.description, change.cause)
                .toLowerCase(Locale.ROOT);
    }
}
