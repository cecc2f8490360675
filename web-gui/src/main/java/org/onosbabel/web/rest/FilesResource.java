package org.onosbabel.web.rest;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import java.io.IOException;
import java.net.URL;
import java.util.Map;
import javax.ws.rs.GET;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.Path;
import javax.ws.rs.PathParam;
import javax.ws.rs.core.Context;
import javax.ws.rs.core.EntityTag;
import javax.ws.rs.core.MediaType;
import javax.ws.rs.core.Request;
import javax.ws.rs.core.Response;

/** Serves the bundle's own files: the page, and the description of the API. */
@Path("")
public final class FilesResource {
    private static final Map<String, String> TYPES =
            Map.of(
                    "html", "text/html;charset=utf-8",
                    "js", "text/javascript;charset=utf-8",
                    "css", "text/css;charset=utf-8",
                    "svg", "image/svg+xml",
                    "json", MediaType.APPLICATION_JSON);

    @GET
    @Path("openapi.json")
    public Response description(@Context Request request) throws IOException {
        return send(request, "openapi.json");
    }

    @GET
    @Path("ui")
    public Response page(@Context Request request) throws IOException {
        return send(request, "ui/index.html");
    }

    /** The pattern admits no dot in a folder's name, so nothing outside ui/ can be named. */
    @GET
    @Path("ui/{file: (?:[a-z]+/)?[A-Za-z-]+(?:\\.[a-z]+)+|cytoscape/LICENSE}")
    public Response file(@Context Request request, @PathParam("file") String file)
            throws IOException {
        return send(request, "ui/" + file);
    }

    private static Response send(Request request, String name) throws IOException {
        URL file = FilesResource.class.getResource("/" + name);
        if (file == null) {
            throw new NotFoundException();
        }
        byte[] bytes = Resources.toByteArray(file);
        EntityTag tag = new EntityTag(Hashing.sha256().hashBytes(bytes).toString());
        Response.ResponseBuilder unchanged = request.evaluatePreconditions(tag);
        if (unchanged != null) {
            return unchanged.build();
        }
        String extension = name.substring(name.lastIndexOf('.') + 1);
        return Response.ok(bytes, TYPES.getOrDefault(extension, MediaType.TEXT_PLAIN))
                .tag(tag)
                .build();
    }
}
