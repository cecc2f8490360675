package org.onosbabel.web.rest;

import java.util.Set;
import org.onlab.rest.AbstractWebApplication;

/** What Jersey serves. */
public final class BabelWebApplication extends AbstractWebApplication {
    @Override
    public Set<Class<?>> getClasses() {
        return getClasses(StateResource.class);
    }
}
