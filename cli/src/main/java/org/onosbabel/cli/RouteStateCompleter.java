package org.onosbabel.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.onosbabel.api.BabelRoute;
import org.onosproject.cli.AbstractChoicesCompleter;

/** Completes the state of a route. */
@Service
public final class RouteStateCompleter extends AbstractChoicesCompleter {
    @Override
    protected List<String> choices() {
        return Words.names(BabelRoute.State.class);
    }
}
