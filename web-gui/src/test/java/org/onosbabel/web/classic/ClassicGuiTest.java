package org.onosbabel.web.classic;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.onlab.packet.IpPrefix;
import org.onosbabel.api.BabelRoute;
import org.onosbabel.api.Finding;
import org.onosbabel.api.PortName;
import org.onosproject.ui.JsonUtils;
import org.onosproject.ui.UiConnection;
import org.onosproject.ui.UiExtension;
import org.onosproject.ui.UiExtensionService;
import org.onosproject.ui.UiMessageHandler;
import org.onosproject.ui.UiTopoOverlay;
import org.onosproject.ui.topo.ButtonId;
import org.onosproject.ui.topo.PropertyPanel;

/** The extension, driven through onos-api's own classes as the GUI's web socket drives it. */
class ClassicGuiTest {
    private final Triangle network = new Triangle();
    private final UiExtension extension = network.gui().extension();
    private final UiMessageHandler handler =
            Iterables.getOnlyElement(extension.messageHandlerFactory().newHandlers());
    private final Map<String, JsonNode> sent = new HashMap<>();

    ClassicGuiTest() {
        handler.init(
                Triangle.stub(
                        UiConnection.class,
                        (method, arguments) -> {
                            ObjectNode message =
                                    arguments.length == 1
                                            ? (ObjectNode) arguments[0]
                                            : JsonUtils.envelope(
                                                    (String) arguments[0],
                                                    (ObjectNode) arguments[1]);
                            return sent.put(
                                    JsonUtils.eventType(message), JsonUtils.payload(message));
                        }),
                null);
    }

    private void ask(String event, String... keysAndValues) {
        ObjectNode payload = new ObjectMapper().createObjectNode();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            payload.put(keysAndValues[i], keysAndValues[i + 1]);
        }
        sent.clear();
        handler.process(JsonUtils.envelope(event, payload));
    }

    /** Each row's values at these paths, with device ids cut to their last digit. */
    private List<String> rows(String event, String array, String... paths) {
        List<String> rows = new ArrayList<>();
        for (JsonNode row : sent.get(event).get(array)) {
            rows.add(
                    Stream.of(paths)
                            .map(path -> row.at("/" + path).asText().replaceAll("of:0*", ""))
                            .collect(joining(" "))
                            .strip());
        }
        return rows;
    }

    private List<String> links() {
        return rows("showHighlights", "links", "id", "css", "label");
    }

    private List<String> badges() {
        return rows("showHighlights", "devices", "id", "badge/status", "badge/txt");
    }

    private static String read(InputStream stream) throws IOException {
        try (stream) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static List<String> find(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .collect(toList());
    }

    @Test
    void eachCableIsColouredOnceByItsCosts() {
        ask("babelOverlayDraw");
        assertThat(links())
                .containsExactlyInAnyOrder(
                        "1/2-2/1 secondary port-traffic-green 96",
                        "1/3-3/1 secondary port-traffic-yellow 96 / 1000",
                        "2/3-3/2 secondary port-traffic-green 96");
        assertThat(badges()).containsExactlyInAnyOrder("1 i 2", "2 i 2", "3 i 2");
        ask("babelOverlayClear");
        assertThat(links()).isEmpty();
    }

    @Test
    void aRefreshRedrawsOnlyAfterAChange() {
        ask("babelOverlayDraw");
        ask("babelOverlayDraw", "ifChanged", "true");
        assertThat(sent).isEmpty();
        network.drained.add(3);
        ask("babelOverlayDraw", "ifChanged", "true");
        assertThat(badges()).contains("3 w 2");
    }

    @Test
    void refreshesDoNotQueueUpBehindASlowOne() {
        network.whileAsked =
                () -> Uninterruptibles.sleepUninterruptibly(1100, TimeUnit.MILLISECONDS);
        ask("babelOverlayDraw");
        network.whileAsked = () -> {};
        network.drained.add(3);
        ask("babelOverlayDraw", "ifChanged", "true");
        assertThat(sent).isEmpty();
        ask("babelOverlayDraw");
        assertThat(badges()).contains("3 w 2");
    }

    @Test
    void aSocketMayCloseWhileItsAnswerIsRead() {
        network.whileAsked = handler::destroy;
        ask("babelNeighbourDataRequest");
        assertThat(sent).containsKey("babelNeighbourDataResponse");
    }

    @Test
    void aLinkThatIsDownOneWayOrDrainedStandsOut() {
        network.neighbours.remove(0);
        network.findings.add(
                new Finding(Triangle.id(1), new PortName(2, 0), Finding.Problem.NOTHING_HEARD, ""));
        network.drained.add(3);
        ask("babelOverlayDraw");
        assertThat(links())
                .contains(
                        "1/2-2/1 secondary port-traffic-red down",
                        "2/3-3/2 secondary port-traffic-orange drained");
        assertThat(badges()).containsExactlyInAnyOrder("1 w 2", "2 i 2", "3 w 2");
    }

    @Test
    void anUnreachableSwitchIsNamedAndItsLinkIsNotCalledDown() {
        network.unreachable.addAll(Set.of(2, 3));
        ask("babelOverlayDraw");
        assertThat(links())
                .containsExactlyInAnyOrder(
                        "1/2-2/1 secondary port-traffic-green 96",
                        "1/3-3/1 secondary port-traffic-yellow 1000");
        assertThat(badges()).containsExactlyInAnyOrder("1 i 2", "2 w ?", "3 w ?");
        String words =
                "Missing " + Triangle.id(2) + ": no answer; " + Triangle.id(3) + ": no answer";
        assertThat(sent.get("babelOverlayError").get("message").asText()).isEqualTo(words);
        for (String tag : List.of("babelRoute", "babelNeighbour")) {
            ask(tag + "DataRequest");
            assertThat(sent.get(tag + "DataResponse").at("/annots/missing").asText())
                    .isEqualTo(words);
        }
    }

    @Test
    void aPrefixShowsItsSelectedAndBackupPaths() {
        network.route(3, IpPrefix.valueOf("2001:db8:a::/64"), BabelRoute.State.SELECTED, 1, 96);
        ask("babelOverlayDraw", "prefix", " " + Triangle.PREFIX, "source", "");
        assertThat(links())
                .containsExactlyInAnyOrder(
                        "1/2-2/1 primary", "2/3-3/2 primary", "1/3-3/1 secondary backup");
        assertThat(badges()).containsExactlyInAnyOrder("1 i 192", "2 i 96");
    }

    @Test
    void aPrefixThatIsBadOrUnknownGetsAMessageAndAClearView() {
        ask("babelOverlayDraw", "prefix", "x");
        assertThat(sent.get("babelOverlayError").get("message").asText())
                .isEqualTo("x is not a prefix");
        ask("babelOverlayDraw", "prefix", Triangle.PREFIX.toString(), "source", "2001:db8::/32");
        assertThat(sent.get("babelOverlayError").get("message").asText())
                .startsWith("No switch has a route");
        assertThat(links()).isEmpty();
    }

    @Test
    void theDevicePanelGainsBabelsStateOnBabelSwitchesOnly() {
        UiTopoOverlay overlay =
                Iterables.getOnlyElement(extension.topoOverlayFactory().newOverlays());
        network.findings.add(
                new Finding(Triangle.id(1), new PortName(2, 0), Finding.Problem.WRONG_KEY, ""));
        PropertyPanel panel = new PropertyPanel("", "");
        overlay.modifyDeviceDetails(panel, Triangle.id(9));
        assertThat(panel.properties()).isEmpty();
        overlay.modifyDeviceDetails(panel, Triangle.id(1));
        assertThat(panel.properties())
                .extracting(each -> each.label() + " " + each.value())
                .contains("Babel running", "Instance a", "Neighbours 2", "Port 2 wrong-key");
        assertThat(panel.buttons())
                .extracting(ButtonId::id)
                .allMatch(id -> extension.views().stream().anyMatch(view -> view.id().equals(id)));
    }

    @Test
    void theTablesSortNumbersAsNumbersAndPassTheirFiltersOn() {
        network.route(2, Triangle.PREFIX, BabelRoute.State.FILTERED, 1, 0xffff);
        ask(
                "babelRouteDataRequest",
                "firstCol",
                "metric",
                "firstDir",
                "desc",
                "text",
                "db8",
                "devId",
                Triangle.id(2).toString());
        assertThat(rows("babelRouteDataResponse", "babelRoutes", "state", "metric"))
                .containsExactly("filtered infinite", "backup 1000", "selected 192", "selected 96");
        assertThat(network.queries)
                .singleElement()
                .matches(
                        query ->
                                query.text().equals("db8")
                                        && query.device().equals(Triangle.id(2)));
        assertThat(sent.get("babelRouteDataResponse").at("/annots/more").asText()).contains("9000");
        ask("babelNeighbourDataRequest", "devId", Triangle.id(1).toString());
        assertThat(rows("babelNeighbourDataResponse", "babelNeighbours", "port", "cost", "peer"))
                .containsExactly("2 96 2", "3 1000 3");
    }

    @Test
    void aTableIsAnsweredEvenWhenARouterIsNot() {
        network.failure = new IllegalStateException("no answer");
        ask("babelNeighbourDataRequest");
        assertThat(sent.get("babelNeighbourDataResponse").at("/annots/no_rows_msg").asText())
                .isEqualTo("no answer");
    }

    @Test
    void theScriptsAndTemplatesUseTheHandlersNames() throws IOException {
        String scripts = "";
        for (String path :
                find("\"app/view/([^\"]+)\"", read(extension.js()) + read(extension.css()))) {
            scripts +=
                    read(
                            extension.resource(
                                    path.substring(0, path.indexOf('/')),
                                    path.substring(path.indexOf('/') + 1)));
        }
        List<String> events = new ArrayList<>(find("sendEvent\\('(\\w+)'", scripts));
        for (String tag : find("tag: '(\\w+)'", scripts)) {
            events.add(tag + "DataRequest");
            ask(tag + "DataRequest");
            String template = read(extension.resource(tag + "s", tag + "s.html"));
            assertThat(sent.get(tag + "DataResponse").get(tag + "s").get(0).fieldNames())
                    .toIterable()
                    .containsExactlyElementsOf(find("colId=\"(\\w+)\"", template))
                    .containsExactlyElementsOf(find("row\\.(\\w+)", template));
        }
        assertThat(events).containsExactlyInAnyOrderElementsOf(handler.messageTypes());
        assertThat(find("module\\('ovB(\\w+)'", scripts))
                .containsExactlyElementsOf(
                        extension.views().stream()
                                .map(view -> view.id().substring(1))
                                .collect(toList()));
        assertThat(find("overlayId: '([\\w-]+)'", scripts)).containsExactly(new Overlay(null).id());
    }

    @Test
    void itComesAndGoesWithTheClassicGuiAlone() {
        List<String> calls = new ArrayList<>();
        UiExtensionService classic =
                Triangle.stub(UiExtensionService.class, (method, arguments) -> calls.add(method));
        // Its loader sees onos-api, but none of the classic GUI's files.
        ClassLoader bare =
                new ClassLoader(getClass().getClassLoader()) {
                    @Override
                    public URL getResource(String name) {
                        return null;
                    }
                };
        UiExtensionService gui2 =
                (UiExtensionService)
                        Proxy.newProxyInstance(
                                bare,
                                new Class<?>[] {UiExtensionService.class},
                                Proxy.getInvocationHandler(classic));
        ClassicGui gui = network.gui();
        for (UiExtensionService each : List.of(gui2, classic)) {
            gui.bindGui(each);
            gui.unbindGui(each);
        }
        assertThat(calls).containsExactly("register", "unregister");
    }
}
