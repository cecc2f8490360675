package org.onosbabel.app.service;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.IpAddress;
import org.onlab.util.ItemNotFoundException;
import org.onosbabel.api.BabelEvent;
import org.onosbabel.api.BabelListener;
import org.onosbabel.api.BabelNeighbour;
import org.onosbabel.api.BabelPort;
import org.onosbabel.api.BabelRequest;
import org.onosbabel.api.BabelRoute;
import org.onosbabel.api.BabelService;
import org.onosbabel.api.BabelSource;
import org.onosbabel.api.BabelSwitch;
import org.onosbabel.api.Change;
import org.onosbabel.api.Finding;
import org.onosbabel.api.Page;
import org.onosbabel.api.PortName;
import org.onosbabel.api.Query;
import org.onosbabel.api.TraceHop;
import org.onosbabel.app.config.SwitchConfig;
import org.onosbabel.app.router.Tap;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.speaker.Inspector;
import org.onosbabel.protocol.speaker.RequestView;
import org.onosbabel.protocol.speaker.RouteView;
import org.onosbabel.protocol.speaker.SourceView;
import org.onosproject.event.ListenerService;
import org.onosproject.net.DeviceId;

/** The exported service. It keeps nothing but its listeners: each answer is read when asked for. */
public final class BabelManager implements BabelService {
    private static final Duration MAX_CAPTURE_TIME = Duration.ofMinutes(5);
    private static final int MAX_CAPTURE_PACKETS = 10_000;
    private static final int MAX_CAPTURES = 4;

    private final Fleet fleet;
    private final ChangeLog changes;
    private final ListenerService<BabelEvent, BabelListener> listeners;
    private final Semaphore captures = new Semaphore(MAX_CAPTURES);

    public BabelManager(
            Fleet fleet, ChangeLog changes, ListenerService<BabelEvent, BabelListener> listeners) {
        this.fleet = fleet;
        this.changes = changes;
        this.listeners = listeners;
    }

    @Override
    public List<BabelSwitch> switches() {
        return read(null, reading -> List.of(reading.summary()));
    }

    @Override
    public List<BabelPort> ports(@Nullable DeviceId device) {
        return read(device, SwitchReading::ports);
    }

    @Override
    public List<BabelNeighbour> neighbours(@Nullable DeviceId device) {
        return read(device, SwitchReading::neighbours);
    }

    @Override
    public Page<BabelRoute> routes(Query query) {
        Directory directory = new Directory(fleet);
        Predicate<RouterId> origin = originCondition(query);
        PortName port = query.port();
        Address neighbour = Optional.ofNullable(query.neighbour()).map(Values::of).orElse(null);
        return new Pager<RouteView, BabelRoute>(
                        directory,
                        query,
                        Inspector::routes,
                        (config, key, view, now) -> {
                            boolean wanted =
                                    origin.test(view.routerId)
                                            && (neighbour == null
                                                    || neighbour.equals(view.neighbour))
                                            && (port == null
                                                    || (view.forwarding.leaves()
                                                            && port.covers(
                                                                    Values.port(
                                                                            view.forwarding
                                                                                    .interfaceId()))))
                                            && (query.states().isEmpty()
                                                    || query.states()
                                                            .contains(
                                                                    BabelRoute.State.valueOf(
                                                                            view.state.name())));
                            return wanted ? directory.route(config, view, now) : null;
                        })
                .page();
    }

    @Override
    public Page<BabelSource> sources(Query query) {
        Predicate<RouterId> origin = originCondition(query);
        return new Pager<SourceView, BabelSource>(
                        new Directory(fleet),
                        query,
                        Inspector::sources,
                        (config, key, view, now) ->
                                origin.test(view.routerId)
                                        ? new BabelSource(
                                                config.deviceId,
                                                Values.ip(key.destination()),
                                                Values.ip(key.source()),
                                                view.routerId.toString(),
                                                view.seqno,
                                                view.metric,
                                                Values.seconds(view.expiresAt - now))
                                        : null)
                .page();
    }

    @Override
    public Page<BabelRequest> requests(Query query) {
        Predicate<RouterId> origin = originCondition(query);
        return new Pager<RequestView, BabelRequest>(
                        new Directory(fleet),
                        query,
                        Inspector::requests,
                        (config, key, view, now) ->
                                origin.test(view.routerId)
                                        ? new BabelRequest(
                                                config.deviceId,
                                                Values.ip(key.destination()),
                                                Values.ip(key.source()),
                                                view.routerId.toString(),
                                                view.seqno,
                                                !view.own,
                                                view.resends,
                                                Values.seconds(view.deadline - now))
                                        : null)
                .page();
    }

    @Override
    public Map<DeviceId, Map<String, Long>> counters(@Nullable DeviceId device) {
        ImmutableMap.Builder<DeviceId, Map<String, Long>> counters = ImmutableMap.builder();
        for (SwitchConfig config : new Directory(fleet).select(device)) {
            Fleet.Handle router = fleet.router(config.deviceId);
            if (router != null) {
                counters.put(config.deviceId, router.counters());
            }
        }
        return counters.build();
    }

    @Override
    public List<TraceHop> trace(DeviceId from, IpAddress destination, @Nullable IpAddress source) {
        return List.copyOf(new Tracer(new Directory(fleet), destination, source).from(from));
    }

    @Override
    public void setDrained(DeviceId device, @Nullable PortName port, boolean drained) {
        long portId = port == null ? Drains.WHOLE_SWITCH : Values.of(port);
        Set<Long> before = fleet.drains().of(device);
        // What is drained can be brought back even when it is no longer configured.
        if (drained || !before.contains(portId)) {
            covered(device, port);
            checkArgument(
                    drained || !Drains.covers(before, portId),
                    "it is drained as part of its whole %s",
                    before.contains(Drains.WHOLE_SWITCH) ? "switch" : "port");
        }
        if (fleet.drains().set(device, portId, drained)) {
            changes.add(
                    device,
                    drained ? BabelEvent.Type.DRAINED : BabelEvent.Type.UNDRAINED,
                    port,
                    null,
                    null,
                    (port == null ? "the switch" : "port " + port)
                            + (drained ? " is drained" : " is back in service"),
                    "an operator asked for it");
        }
    }

    @Override
    public List<Change> changes(long afterId) {
        return List.copyOf(changes.after(afterId));
    }

    @Override
    public byte[] capture(DeviceId device, PortName port, Duration time, int packets) {
        checkArgument(
                time.compareTo(Duration.ZERO) > 0 && time.compareTo(MAX_CAPTURE_TIME) <= 0,
                "a capture lasts more than 0 and at most %s seconds",
                MAX_CAPTURE_TIME.toSeconds());
        checkArgument(
                packets >= 1 && packets <= MAX_CAPTURE_PACKETS,
                "a capture has from 1 to %s packets",
                MAX_CAPTURE_PACKETS);
        List<PortName> ports = covered(device, port);
        Fleet.Handle router = fleet.router(device);
        checkState(router != null, "the router of %s does not run on this ONOS instance", device);
        checkState(captures.tryAcquire(), "%s captures are running already", MAX_CAPTURES);
        Capture capture = new Capture(packets);
        try {
            setTap(requireNonNull(router), ports, capture, true);
            capture.await(time);
        } finally {
            captures.release();
            setTap(requireNonNull(router), ports, capture, false);
        }
        return capture.bytes();
    }

    @Override
    public List<Finding> check(@Nullable DeviceId device) {
        Directory directory = new Directory(fleet);
        List<Finding> findings = new ArrayList<>();
        String refusal = fleet.refusal();
        if (refusal != null) {
            findings.add(new Finding(null, null, Finding.Problem.CONFIGURATION_REFUSED, refusal));
        }
        if (device == null ? fleet.configs().isEmpty() : !fleet.configs().containsKey(device)) {
            findings.add(
                    new Finding(
                            device,
                            null,
                            Finding.Problem.NOT_CONFIGURED,
                            "list the switch under apps, org.onosbabel.babel, babel, switches in the network configuration"));
        } else {
            directory
                    .select(device)
                    .forEach(config -> findings.addAll(new Checker(directory, config).findings()));
        }
        return List.copyOf(findings);
    }

    @Override
    public void addListener(BabelListener listener) {
        listeners.addListener(listener);
    }

    @Override
    public void removeListener(BabelListener listener) {
        listeners.removeListener(listener);
    }

    private <T> List<T> read(@Nullable DeviceId device, Function<SwitchReading, List<T>> part) {
        Directory directory = new Directory(fleet);
        return directory.select(device).stream()
                .flatMap(config -> part.apply(new SwitchReading(directory, config)).stream())
                .collect(Collectors.toUnmodifiableList());
    }

    /** The configured ports and VLANs that a name covers. It throws if there is none. */
    private List<PortName> covered(DeviceId device, @Nullable PortName named) {
        Directory directory = new Directory(fleet);
        List<PortName> ports =
                directory.ports(directory.config(device)).all().stream()
                        .map(port -> Values.port(port.id))
                        .filter(port -> named == null || named.covers(port))
                        .collect(Collectors.toList());
        if (named != null && ports.isEmpty()) {
            throw new ItemNotFoundException(named + " is not a configured port of " + device);
        }
        return ports;
    }

    private static void setTap(Fleet.Handle router, List<PortName> ports, Tap tap, boolean on) {
        router.ask(
                each -> {
                    ports.forEach(port -> each.setTap(Values.of(port), tap, on));
                    return on;
                });
    }

    private static Predicate<RouterId> originCondition(Query query) {
        String text = query.routerId();
        try {
            return text == null ? id -> true : RouterId.parse(text.strip())::equals;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("a router-id " + e.getMessage(), e);
        }
    }
}
