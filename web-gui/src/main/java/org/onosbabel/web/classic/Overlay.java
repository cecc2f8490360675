package org.onosbabel.web.classic;

import java.util.List;
import org.onlab.util.ItemNotFoundException;
import org.onosbabel.api.BabelJson;
import org.onosbabel.api.BabelService;
import org.onosbabel.api.BabelSwitch;
import org.onosbabel.api.Finding;
import org.onosbabel.api.Survey;
import org.onosproject.net.DeviceId;
import org.onosproject.ui.UiTopoOverlay;
import org.onosproject.ui.topo.ButtonId;
import org.onosproject.ui.topo.PropertyPanel;

/** Adds a switch's Babel state to the topology view's device panel. */
final class Overlay extends UiTopoOverlay {
    private final BabelService babel;

    Overlay(BabelService babel) {
        super("babel-overlay");
        this.babel = babel;
    }

    @Override
    public void modifyDeviceDetails(PropertyPanel panel, DeviceId device) {
        try {
            Survey survey = babel.survey(device, Survey.Part.SWITCHES, Survey.Part.FINDINGS);
            describe(panel, survey.switches.get(0), survey.findings);
        } catch (ItemNotFoundException e) {
            // It is no Babel switch, so its panel stays as it is.
        } catch (IllegalStateException e) {
            panel.addSeparator().addProp("babel", "Babel", e.getMessage());
        }
    }

    private void describe(PropertyPanel panel, BabelSwitch each, List<Finding> findings) {
        panel.addSeparator()
                .addProp(
                        "babel",
                        "Babel",
                        BabelJson.name(each.state) + (each.drained ? ", drained" : ""))
                .addProp("babelRouterId", "Router-id", each.selfRouterId);
        if (each.state == BabelSwitch.State.RUNNING) {
            panel.addProp("babelInstance", "Instance", String.valueOf(each.instance))
                    .addProp("babelSeqno", "Seqno", each.selfSeqno)
                    .addProp("babelNeighbours", "Neighbours", each.neighbours)
                    .addProp("babelRoutes", "Routes", each.routes);
        }
        int number = 0;
        for (Finding finding : findings) {
            panel.addProp(
                    "babelProblem" + number++,
                    finding.port == null ? "Problem" : "Port " + finding.port,
                    BabelJson.name(finding.problem));
        }
        panel.addButton(new ButtonId("babelNeighbours")).addButton(new ButtonId("babelRoutes"));
    }
}
