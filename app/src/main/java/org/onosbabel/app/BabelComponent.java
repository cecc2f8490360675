package org.onosbabel.app;

import org.onosproject.core.CoreService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The application's life cycle. */
@Component(immediate = true)
public final class BabelComponent {
    @Reference CoreService coreService;

    @Activate
    void activate() {
        coreService.registerApplication("org.onosbabel.babel");
    }
}
