package org.onosbabel.cli;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toList;

import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.onosbabel.api.BabelService;
import org.onosbabel.api.BabelSwitch;
import org.onosproject.net.DeviceId;

/** One line for each switch. */
@Service
@Command(
        scope = BabelCommand.SCOPE,
        name = "babel-summary",
        description = "Lists the Babel switches")
public final class SummaryCommand extends SwitchCommand {
    @Override
    void run(BabelService babel) {
        DeviceId device = device();
        List<BabelSwitch> switches =
                babel.switches().stream()
                        .filter(each -> device == null || device.equals(each.device))
                        .collect(toList());
        checkArgument(
                device == null || !switches.isEmpty(),
                "%s is not a configured Babel switch",
                device);
        show(
                new Table<BabelSwitch>()
                        .text("SWITCH", each -> each.device)
                        .text(
                                "STATE",
                                each -> Text.cell(each.state) + (each.drained ? ",drained" : ""))
                        .text("ROUTER-ID", each -> each.selfRouterId)
                        .number("SEQNO", each -> each.selfSeqno)
                        .number("NEIGHBOURS", each -> each.neighbours)
                        .number("ROUTES", each -> each.routes)
                        .number("HOSTS", each -> each.hosts)
                        .number("NEXT-HOPS", each -> each.nextHopEntries)
                        .number("GROUPS", each -> each.groups),
                switches,
                "No switch is configured; babel-check may say why.");
    }
}
