package org.onosbabel.web.classic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosbabel.api.BabelJson;
import org.onosbabel.api.BabelRoute;
import org.onosbabel.api.BabelService;
import org.onosbabel.api.Page;
import org.onosbabel.api.Query;
import org.onosproject.net.DeviceId;
import org.onosproject.ui.table.TableModel;

/** The rows of the view "Babel Routes". */
final class RouteTable extends BabelTable {
    /** The view draws every row that it is given, again every two seconds. */
    private static final int ROWS = 500;

    private final BabelService babel;

    RouteTable(BabelService babel) {
        super(
                "babelRoute",
                "metric",
                List.of(
                        "device",
                        "prefix",
                        "source",
                        "state",
                        "metric",
                        "port",
                        "via",
                        "routerId",
                        "reason"));
        this.babel = babel;
    }

    @Override
    String fill(TableModel table, @Nullable DeviceId device, ObjectNode payload) {
        Query query = Query.ALL.text(string(payload, "text", "")).limit(ROWS);
        Page<BabelRoute> page = babel.routes(device == null ? query : query.device(device));
        noteMissing(table, page.missing);
        for (BabelRoute each : page.items) {
            addRow(
                    table,
                    each.device,
                    each.prefix,
                    each.srcPrefix.prefixLength() == 0 ? null : each.srcPrefix,
                    BabelJson.name(each.state),
                    each.calculatedMetric,
                    each.port,
                    each.nextHop == null ? BabelJson.name(each.origin) : each.nextHop,
                    each.routerId,
                    each.reason);
        }
        if (page.next != null) {
            table.addAnnotation(
                    "more", "Only the first of " + page.prefixes + " prefixes; search for others.");
        }
        return "No routes";
    }
}
