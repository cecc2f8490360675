package org.onosbabel.web.rest;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.WebApplicationException;
import javax.ws.rs.core.MediaType;
import javax.ws.rs.core.Response;
import javax.ws.rs.ext.ExceptionMapper;
import org.jspecify.annotations.Nullable;
import org.onlab.osgi.ServiceNotFoundException;
import org.onlab.util.ItemNotFoundException;
import org.onosproject.store.service.StorageException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers in the form of ONOS's own errors, but always as JSON and with a reason. */
public final class ErrorMapper implements ExceptionMapper<RuntimeException> {
    private static final Logger LOG = LoggerFactory.getLogger(ErrorMapper.class);

    @Override
    public Response toResponse(RuntimeException error) {
        if (error instanceof WebApplicationException) {
            // Jersey's own answer has headers to keep, such as Allow.
            return answer(
                    ((WebApplicationException) error).getResponse(),
                    error instanceof NotFoundException
                            ? "there is no such resource; /onos/babel/openapi.json lists them"
                            : error.getMessage());
        } else if (error instanceof ItemNotFoundException) {
            return answer(Response.Status.NOT_FOUND, error.getMessage());
        } else if (error instanceof IllegalArgumentException) {
            return answer(Response.Status.BAD_REQUEST, error.getMessage());
        } else if (error instanceof IllegalStateException) {
            return answer(Response.Status.CONFLICT, error.getMessage());
        } else if (error instanceof ServiceNotFoundException) {
            return answer(Response.Status.SERVICE_UNAVAILABLE, "Babel is starting or stopping");
        } else if (error instanceof StorageException) {
            return answer(
                    Response.Status.SERVICE_UNAVAILABLE, "ONOS's store did not answer; try again");
        }
        LOG.error("A REST request failed", error);
        return answer(Response.Status.INTERNAL_SERVER_ERROR, "ONOS's log has the details");
    }

    private static Response answer(Response.Status status, @Nullable String message) {
        return answer(Response.status(status).build(), message);
    }

    private static Response answer(Response bare, @Nullable String message) {
        ObjectNode body = JsonNodeFactory.instance.objectNode();
        body.put("code", bare.getStatus()).put("message", message);
        return Response.fromResponse(bare).type(MediaType.APPLICATION_JSON).entity(body).build();
    }
}
