package org.onosbabel.web.classic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.IpPrefix;
import org.onlab.util.ItemNotFoundException;
import org.onosbabel.api.BabelService;
import org.onosproject.net.link.LinkService;
import org.onosproject.ui.RequestHandler;
import org.onosproject.ui.UiMessageHandler;
import org.onosproject.ui.topo.Highlights;
import org.onosproject.ui.topo.TopoJson;

/** Answers one browser. It only ever answers, so it has no timer and no listener to end. */
final class Messages extends UiMessageHandler {
    private final BabelService babel;
    private final LinkService links;

    Messages(BabelService babel, LinkService links) {
        this.babel = babel;
        this.links = links;
    }

    @Override
    protected Collection<RequestHandler> createRequestHandlers() {
        return List.of(new Draw(), new Clear(), new NeighbourTable(babel), new RouteTable(babel));
    }

    private final class Draw extends RequestHandler {
        private @Nullable ObjectNode last;

        Draw() {
            super("babelOverlayDraw");
        }

        @Override
        public void process(ObjectNode payload) {
            String prefix = string(payload, "prefix", "").strip();
            String source = string(payload, "source", "").strip();
            Highlights highlights = new Highlights();
            try {
                Painter painter = new Painter(babel, links);
                highlights =
                        prefix.isEmpty()
                                ? painter.state()
                                : painter.paths(
                                        prefix(prefix), source.isEmpty() ? null : prefix(source));
            } catch (IllegalArgumentException | IllegalStateException | ItemNotFoundException e) {
                sendMessage("babelOverlayError", objectNode().put("message", e.getMessage()));
            }
            // The view blinks as it redraws its badges.
            ObjectNode message = TopoJson.highlightsMessage(highlights);
            if (!bool(payload, "ifChanged") || !message.equals(last)) {
                sendMessage(message);
            }
            last = message;
        }

        private IpPrefix prefix(String text) {
            try {
                return IpPrefix.valueOf(text);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(text + " is not a prefix", e);
            }
        }
    }

    private static final class Clear extends RequestHandler {
        Clear() {
            super("babelOverlayClear");
        }

        @Override
        public void process(ObjectNode payload) {
            sendMessage(TopoJson.highlightsMessage(new Highlights()));
        }
    }
}
