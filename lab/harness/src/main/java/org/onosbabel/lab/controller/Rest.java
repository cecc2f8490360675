package org.onosbabel.lab.controller;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.onosbabel.lab.sandbox.LabException;
import org.onosbabel.lab.sandbox.Namespace;

/** ONOS's REST API. It is called by curl inside the namespace, so no port opens on the host. */
public final class Rest {
    /** ONOS's web port. */
    public static final int PORT = 8181;

    /** The application's status for a router that is paused or between masters. */
    public static final int UNREACHABLE = 409;

    private static final ObjectMapper JSON = new ObjectMapper();

    private final Namespace namespace;

    Rest(Namespace namespace) {
        this.namespace = namespace;
    }

    public Response get(String path) {
        return call("GET", path, "");
    }

    public Response delete(String path) {
        return call("DELETE", path, "");
    }

    public Response post(String path) {
        return call("POST", path, "");
    }

    public Response post(String path, String json) {
        return call("POST", path, json, "-H", "Content-Type: application/json", "-d", "@-");
    }

    public Response put(String path, String json) {
        return call("PUT", path, json, "-H", "Content-Type: application/json", "-d", "@-");
    }

    public Response upload(String path, Path file) {
        String type = "Content-Type: application/octet-stream";
        return call("POST", path, "", "-H", type, "--data-binary", "@" + file);
    }

    /** With more of curl's options, which override the usual ones. */
    public Response request(String method, String path, String... options) {
        return call(method, path, "", options);
    }

    private Response call(String method, String path, String input, String... options) {
        List<String> words = new ArrayList<>(List.of("curl", "-qsS", "--noproxy", "*"));
        words.addAll(List.of("-u", "onos:rocks", "-X", method, "-w", "\n%{http_code}"));
        words.addAll(List.of(options));
        words.add("http://127.0.0.1:" + PORT + path);
        String output = namespace.command(words).input(input).run();
        int lastLine = output.lastIndexOf('\n');
        return new Response(
                method + " " + path,
                Integer.parseInt(output.substring(lastLine + 1)),
                output.substring(0, lastLine));
    }

    /** ONOS's answer to one request. */
    public static final class Response {
        private final String request;
        private final int status;
        private final String body;

        private Response(String request, int status, String body) {
            this.request = request;
            this.status = status;
            this.body = body;
        }

        public int status() {
            return status;
        }

        public String body() {
            return body;
        }

        /** Throws unless the status is 200 or 204. ONOS refuses a configuration with 207. */
        public Response orThrow() {
            if (status != 200 && status != 204) {
                throw new LabException("ONOS refused " + this);
            }
            return this;
        }

        public JsonNode json() {
            try {
                return JSON.readTree(body);
            } catch (JsonProcessingException e) {
                throw new LabException("ONOS's answer is not JSON: " + this, e);
            }
        }

        @Override
        public String toString() {
            return request + ": " + status + " " + body;
        }
    }
}
