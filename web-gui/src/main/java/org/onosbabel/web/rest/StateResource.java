package org.onosbabel.web.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import javax.ws.rs.BeanParam;
import javax.ws.rs.GET;
import javax.ws.rs.Path;
import javax.ws.rs.Produces;
import javax.ws.rs.QueryParam;
import javax.ws.rs.core.MediaType;
import javax.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.IpAddress;
import org.onlab.rest.BaseResource;
import org.onosbabel.api.BabelJson;
import org.onosbabel.api.BabelService;
import org.onosbabel.api.BabelSwitch;
import org.onosbabel.api.Page;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.intf.InterfaceService;

/** Shows the routers' state. */
@Path("")
@Produces(MediaType.APPLICATION_JSON)
public final class StateResource extends BaseResource {
    @GET
    @Path("switches")
    public ObjectNode switches() {
        return named("switches", babel().switches());
    }

    @GET
    @Path("ports")
    public ObjectNode ports(@QueryParam("device") @Nullable String device) {
        return named("ports", babel().ports(Parameters.optionalDevice(device)));
    }

    @GET
    @Path("neighbours")
    public ObjectNode neighbours(@QueryParam("device") @Nullable String device) {
        return named("neighbours", babel().neighbours(Parameters.optionalDevice(device)));
    }

    @GET
    @Path("routes")
    public ObjectNode routes(@BeanParam RouteParameters parameters) {
        return page("routes", babel().routes(parameters.query()));
    }

    @GET
    @Path("sources")
    public ObjectNode sources(@BeanParam TableParameters parameters) {
        return page("sources", babel().sources(parameters.query()));
    }

    @GET
    @Path("requests")
    public ObjectNode requests(@BeanParam TableParameters parameters) {
        return page("requests", babel().requests(parameters.query()));
    }

    @GET
    @Path("counters")
    public ObjectNode counters(@QueryParam("device") @Nullable String device) {
        return named("counters", babel().counters(Parameters.optionalDevice(device)));
    }

    @GET
    @Path("trace")
    public ObjectNode trace(
            @QueryParam("device") @Nullable String device,
            @QueryParam("destination") @Nullable String destination,
            @QueryParam("source") @Nullable String source) {
        DeviceId first = Parameters.required("device", device, Parameters::device);
        IpAddress to = Parameters.required("destination", destination, Parameters::address);
        IpAddress from = Parameters.optional("source", source, Parameters::address);
        return named("hops", babel().trace(first, to, from));
    }

    @GET
    @Path("events")
    public ObjectNode events(@BeanParam EventParameters parameters) {
        return named("events", parameters.select(babel()));
    }

    @GET
    @Path("check")
    public ObjectNode check(@QueryParam("device") @Nullable String device) {
        return named("findings", babel().check(Parameters.optionalDevice(device)));
    }

    @GET
    @Path("overview")
    public ObjectNode overview() {
        return (ObjectNode) BabelJson.of(readOverview());
    }

    /** There is one format, so it is sent whatever a scraper says that it prefers. */
    @GET
    @Path("metrics")
    @Produces(MediaType.WILDCARD)
    public Response metrics() {
        return ok(Metrics.of(readOverview(), babel().counters(null))).type(Metrics.TYPE).build();
    }

    private BabelService babel() {
        return get(BabelService.class);
    }

    private Overview readOverview() {
        BabelService babel = babel();
        List<BabelSwitch> switches = babel.switches();
        return new Overview(
                switches,
                babel.ports(null),
                babel.neighbours(null),
                babel.check(null),
                Names.read(switches, get(NetworkConfigService.class), get(InterfaceService.class)));
    }

    private static ObjectNode page(String name, Page<?> page) {
        return named(name, page.items).put("prefixes", page.prefixes).put("next", page.next);
    }

    private static ObjectNode named(String name, Object value) {
        return (ObjectNode) BabelJson.of(Map.of(name, value));
    }
}
