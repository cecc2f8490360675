package org.onosbabel.web.classic;

import static java.util.stream.Collectors.toList;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.util.ItemNotFoundException;
import org.onosbabel.api.BabelNeighbour;
import org.onosbabel.api.BabelPort;
import org.onosbabel.api.BabelRoute;
import org.onosbabel.api.BabelService;
import org.onosbabel.api.BabelSwitch;
import org.onosbabel.api.Finding;
import org.onosbabel.api.MissingSwitch;
import org.onosbabel.api.Page;
import org.onosbabel.api.PortName;
import org.onosbabel.api.Query;
import org.onosbabel.api.Survey;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DefaultLink;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Link;
import org.onosproject.net.PortNumber;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.provider.ProviderId;

/**
 * Three switches, where port N leads to switch N. Switch 3 has the prefix, and switch 1 reaches it
 * through switch 2, with its own dear link as the backup.
 */
final class Triangle {
    static final IpPrefix PREFIX = IpPrefix.valueOf("2001:db8:a::/48");
    private static final IpAddress ADDRESS = IpAddress.valueOf("fe80::1");

    final List<BabelNeighbour> neighbours = new ArrayList<>();
    final List<BabelRoute> routes = new ArrayList<>();
    final List<Finding> findings = new ArrayList<>();
    final Set<Integer> drained = new HashSet<>();
    final Set<Integer> unreachable = new HashSet<>();
    final List<Query> queries = new ArrayList<>();
    RuntimeException failure;
    Runnable whileAsked = () -> {};

    private final List<Link> cables = new ArrayList<>();

    Triangle() {
        for (int from = 1; from <= 3; from++) {
            for (int to = 1; to <= 3; to++) {
                if (from != to) {
                    link(from, to, from == 1 && to == 3 ? 1000 : 96);
                }
            }
        }
        route(1, PREFIX, BabelRoute.State.SELECTED, 2, 192);
        route(1, PREFIX, BabelRoute.State.BACKUP, 3, 1000);
        route(2, PREFIX, BabelRoute.State.SELECTED, 3, 96);
    }

    static DeviceId id(int number) {
        return DeviceId.deviceId("of:000000000000000" + number);
    }

    /** Implements an interface by the names of its methods. */
    static <T> T stub(Class<T> type, BiFunction<String, Object[], Object> answer) {
        return type.cast(
                Proxy.newProxyInstance(
                        Triangle.class.getClassLoader(),
                        new Class<?>[] {type},
                        (proxy, method, arguments) ->
                                method.getName().equals("hashCode")
                                        ? 0
                                        : answer.apply(method.getName(), arguments)));
    }

    ClassicGui gui() {
        ClassicGui gui = new ClassicGui();
        gui.babel = stub(BabelService.class, this::answer);
        gui.links = stub(LinkService.class, (method, arguments) -> cables);
        return gui;
    }

    void route(int at, IpPrefix prefix, BabelRoute.State state, int via, int metric) {
        routes.add(
                new BabelRoute(
                        id(at),
                        prefix,
                        IpPrefix.valueOf("::/0"),
                        BabelRoute.Origin.BABEL,
                        state,
                        "<b>why</b>",
                        "aa",
                        0,
                        0,
                        metric,
                        new PortName(via, 0),
                        ADDRESS,
                        ADDRESS,
                        id(via),
                        true,
                        state == BabelRoute.State.SELECTED,
                        true,
                        null));
    }

    private void link(int from, int to, int cost) {
        cables.add(
                DefaultLink.builder()
                        .providerId(ProviderId.NONE)
                        .type(Link.Type.DIRECT)
                        .src(new ConnectPoint(id(from), PortNumber.portNumber(to)))
                        .dst(new ConnectPoint(id(to), PortNumber.portNumber(from)))
                        .build());
        neighbours.add(
                new BabelNeighbour(
                        id(from),
                        new PortName(to, 0),
                        ADDRESS,
                        id(to),
                        true,
                        0,
                        "11",
                        "",
                        96,
                        cost,
                        cost,
                        null,
                        1,
                        1));
    }

    private Object answer(String method, Object[] arguments) {
        whileAsked.run();
        if (failure != null) {
            throw failure;
        }
        switch (method) {
            case "routes":
                queries.add((Query) arguments[0]);
                return new Page<>(routes, 9000, "more", missing());
            case "survey":
                return survey((DeviceId) arguments[0]);
            default:
                throw new UnsupportedOperationException(method);
        }
    }

    private List<MissingSwitch> missing() {
        return unreachable.stream()
                .map(number -> new MissingSwitch(id(number), "b", "no answer"))
                .collect(toList());
    }

    private Survey survey(DeviceId only) {
        Predicate<DeviceId> wanted = device -> only == null || only.equals(device);
        Predicate<DeviceId> answers =
                wanted.and(
                        device -> missing().stream().noneMatch(each -> each.device.equals(device)));
        List<BabelSwitch> switches =
                Stream.of(1, 2, 3)
                        .map(this::summary)
                        .filter(each -> wanted.test(each.device))
                        .collect(toList());
        if (switches.isEmpty()) {
            throw new ItemNotFoundException("not configured");
        }
        return new Survey(
                switches,
                cables.stream()
                        .map(cable -> port(cable.src()))
                        .filter(each -> answers.test(each.device))
                        .collect(toList()),
                neighbours.stream().filter(each -> answers.test(each.device)).collect(toList()),
                Map.of(),
                findings,
                missing());
    }

    private BabelSwitch summary(int number) {
        BabelSwitch.State state =
                unreachable.contains(number)
                        ? BabelSwitch.State.UNREACHABLE
                        : BabelSwitch.State.RUNNING;
        return new BabelSwitch(
                id(number),
                state,
                "aa",
                7,
                MacAddress.ZERO,
                ADDRESS,
                drained.contains(number),
                2,
                1,
                0,
                0,
                0,
                "a");
    }

    private BabelPort port(ConnectPoint point) {
        boolean isDrained =
                drained.stream().anyMatch(number -> id(number).equals(point.deviceId()));
        return new BabelPort(
                point.deviceId(),
                new PortName(point.port().toLong(), 0),
                BabelPort.State.UP,
                isDrained,
                "wired",
                MacAddress.ZERO,
                List.of(),
                List.of(),
                4,
                16,
                true,
                false,
                false,
                false,
                1,
                1);
    }
}
