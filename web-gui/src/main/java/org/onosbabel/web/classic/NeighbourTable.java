package org.onosbabel.web.classic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosbabel.api.BabelNeighbour;
import org.onosbabel.api.BabelService;
import org.onosbabel.api.Survey;
import org.onosproject.net.DeviceId;
import org.onosproject.ui.table.TableModel;

/** The rows of the view "Babel Neighbours". */
final class NeighbourTable extends BabelTable {
    private final BabelService babel;

    NeighbourTable(BabelService babel) {
        super(
                "babelNeighbour",
                "cost",
                List.of(
                        "device", "port", "address", "state", "hellos", "cost", "routes", "inUse",
                        "peer"));
        this.babel = babel;
    }

    @Override
    String fill(TableModel table, @Nullable DeviceId device, ObjectNode payload) {
        Survey survey = babel.survey(device, Survey.Part.NEIGHBOURS);
        noteMissing(table, survey.missing);
        for (BabelNeighbour each : survey.neighbours) {
            addRow(
                    table,
                    each.device,
                    each.port,
                    each.address,
                    each.up ? "up" : "down",
                    each.helloMcastHistory.contains("1")
                            ? each.helloMcastHistory
                            : each.helloUcastHistory,
                    each.cost,
                    each.routes,
                    each.routesInUse,
                    each.peer);
        }
        return "No neighbours";
    }
}
