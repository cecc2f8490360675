package org.onosbabel.web.rest;

import javax.ws.rs.GET;
import javax.ws.rs.Path;
import javax.ws.rs.Produces;
import javax.ws.rs.core.MediaType;
import org.onlab.rest.BaseResource;
import org.onosbabel.api.BabelJson;
import org.onosbabel.api.BabelService;

/** Shows the routers' state. */
@Path("")
@Produces(MediaType.APPLICATION_JSON)
public final class StateResource extends BaseResource {
    @GET
    @Path("switches")
    public String switches() {
        return BabelJson.of(get(BabelService.class).switches()).toString();
    }
}
