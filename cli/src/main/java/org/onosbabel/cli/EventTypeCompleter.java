package org.onosbabel.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.onosbabel.api.BabelEvent;
import org.onosproject.cli.AbstractChoicesCompleter;

/** Completes the type of an event. */
@Service
public final class EventTypeCompleter extends AbstractChoicesCompleter {
    @Override
    protected List<String> choices() {
        return Words.names(BabelEvent.Type.class);
    }
}
