package org.onosbabel.app.router;

import static java.util.Objects.requireNonNull;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.MacAddress;
import org.onosbabel.app.config.Port;
import org.onosbabel.app.config.Ports;
import org.onosbabel.app.packet.BadFrameException;
import org.onosbabel.app.packet.Frame;
import org.onosbabel.app.packet.Frames;
import org.onosbabel.app.packet.Resolution;
import org.onosbabel.app.pipeline.Pipeline;
import org.onosbabel.app.pipeline.Rules;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Counters;
import org.onosbabel.protocol.Prefix;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.policy.Filters;
import org.onosbabel.protocol.speaker.Effects;
import org.onosbabel.protocol.speaker.Forwarding;
import org.onosbabel.protocol.speaker.NextHop;
import org.onosbabel.protocol.speaker.Speaker;
import org.onosbabel.protocol.speaker.SpeakerCounter;
import org.onosproject.net.flow.FlowRule;

/** One switch's router. Its methods and its timers all run on one thread. */
public final class Router {
    /** Babel neighbours whose MAC is remembered from their packets. */
    private static final int MAX_SPEAKERS = 4096;

    private final Datapath datapath;
    private final RouterLog log;
    private final Runnable onSeqnoIncrement;
    private final Speaker speaker;
    private final Pipeline pipeline;
    private final Resolver resolver;
    private final Cache<NextHop, MacAddress> speakers =
            CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(MAX_SPEAKERS).build();
    private Ports ports = Ports.NONE;
    private boolean connected;
    private @Nullable Runnable whenStopped;

    /** A router with no ports, whose switch is not connected yet. */
    public Router(
            Rules rules,
            Datapath datapath,
            Timers timers,
            RouterLog log,
            Function<Effects, Speaker> newSpeaker,
            Runnable onSeqnoIncrement) {
        this.datapath = datapath;
        this.log = log;
        this.onSeqnoIncrement = onSeqnoIncrement;
        speaker = newSpeaker.apply(new SpeakerEffects());
        pipeline = new Pipeline(rules, datapath, timers, new SwitchAnswers());
        resolver = new Resolver(timers, new Resolutions(), log.counters());
    }

    public Counters<SpeakerCounter> speakerCounters() {
        return speaker.counters();
    }

    /** The switch has connected, perhaps with empty or stale tables. */
    public void connect() {
        connected = false;
        pipeline.rewrite(
                () -> {
                    connected = true;
                    speaker.reinstall();
                });
    }

    /** ONOS has removed one of our rules, at our wish or not. */
    public void ruleRemoved(FlowRule rule) {
        pipeline.ruleRemoved(rule, speaker::reinstall);
    }

    /** The speaker lives on, so that it keeps its feasibility distances, but it is not heard. */
    public void disconnect() {
        connected = false;
        pipeline.suspend();
    }

    public void setFilters(Filters filters) {
        speaker.setFilters(filters);
    }

    /** Applies what differs from the last call, and disturbs nothing else. */
    public void setPorts(Ports next) {
        Ports previous = ports;
        List<Long> changedLinks = new ArrayList<>();
        for (Port old : previous.all()) {
            Port port = next.get(old.number);
            boolean sameLink = port != null && port.mac.equals(old.mac);
            if (!sameLink
                    || !Objects.equals(requireNonNull(port).babelAddress(), old.babelAddress())) {
                speaker.removeInterface(old.number); // It takes leave through the old port.
            }
            if (!sameLink) {
                changedLinks.add(old.number);
            }
        }
        ports = next;
        pipeline.setPorts(next);
        for (Port port : next.all()) {
            if (previous.get(port.number) == null) {
                changedLinks.add(port.number);
            }
        }
        changedLinks.forEach(resolver::reset);
        resolver.retainHosts(host -> host.equals(hostOf(host.address())));

        for (Prefix subnet : previous.subnets().keySet()) {
            if (!next.subnets().containsKey(subnet)) {
                speaker.withdraw(RouteKey.of(subnet));
            }
        }
        next.subnets()
                .forEach(
                        (subnet, port) ->
                                speaker.originate(
                                        RouteKey.of(subnet), 0, Forwarding.connected(port.number)));
        next.all().forEach(this::speakIfReady);
    }

    /** Takes a packet-in that {@link Intake} has let through. */
    public void receive(long number, Frame frame, long arrivedAt) {
        Port port = ports.get(number);
        if (port == null || whenStopped != null) {
            return;
        }
        try {
            switch (frame.kind()) {
                case BABEL:
                    receiveBabel(port, frame, arrivedAt);
                    break;
                case RESOLUTION:
                    receiveResolution(port, frame.resolution());
                    break;
                default:
                    NextHop host = hostOf(frame.destination());
                    if (host != null) {
                        resolver.deliver(host, frame);
                    }
            }
        } catch (BadFrameException e) {
            log.warn(
                    RouterCounter.FRAMES_MALFORMED,
                    "dropped a frame on port " + number + ": " + e.getMessage());
        }
    }

    /** A port has sent too many frames of one kind to the controller. */
    public void shut(long number, Frame.Kind kind) {
        Port port = ports.get(number);
        if (port != null && whenStopped == null) {
            log.warn(
                    RouterCounter.FRAMES_SHED, "port " + number + " is over its limit for " + kind);
            pipeline.shut(port, kind);
        }
    }

    /** Retracts our routes, then removes our rules. */
    public void stop(Runnable done) {
        whenStopped = done;
        speaker.stop();
        resolver.stop();
        if (connected) {
            pipeline.removeAll(done);
        } else {
            pipeline.suspend();
            done.run();
        }
    }

    /** A port draws traffic as soon as it speaks, so the switch must admit that traffic first. */
    private void speakIfReady(Port port) {
        if (port.babelAddress() != null && pipeline.isAdmitted(port.number)) {
            speaker.setInterface(port.number, port.linkLocal, port.ipv4(), port.config.options);
        }
    }

    private void receiveBabel(Port port, Frame frame, long arrivedAt) throws BadFrameException {
        ByteBuf packet = frame.babelPacket(port::isOnLink);
        NextHop sender = new NextHop(port.number, frame.source());
        speakers.put(sender, frame.sourceMac());
        if (learnsFromBabel(port.number)) {
            resolver.learn(sender, frame.sourceMac());
        }
        speaker.receive(port.number, frame.source(), frame.destination(), packet, arrivedAt);
    }

    /** Where there are keys, a forged or replayed packet must not give a next hop its MAC. */
    private boolean learnsFromBabel(long number) {
        Port port = ports.get(number);
        return port != null && port.config.options.keys.isEmpty();
    }

    private void receiveResolution(Port port, Resolution message) {
        resolver.learn(new NextHop(port.number, message.sender), message.senderMac);
        if (message.asked != null && port.owns(message.asked)) {
            emit(port, new Frames(port.mac).answer(message));
        }
    }

    private @Nullable NextHop hostOf(Address address) {
        Port port = ports.ofHost(address);
        return port == null ? null : new NextHop(port.number, address);
    }

    /** Runs the action unless the port has gone since the speaker or the resolver last heard. */
    private void onPort(long number, Consumer<Port> action) {
        Port port = ports.get(number);
        if (port != null) {
            action.accept(port);
        }
    }

    private void emit(Port port, byte @Nullable [] frame) {
        if (connected && frame != null) {
            datapath.emit(port.number, frame);
        }
    }

    private final class SpeakerEffects implements Effects {
        @Override
        public void send(long number, Address destination, byte[] packet) {
            MacAddress mac =
                    destination.isUnicast()
                            ? speakers.getIfPresent(new NextHop(number, destination))
                            : Frames.macOfGroup(destination);
            Port port = ports.get(number);
            Address source = port == null ? null : port.babelAddress();
            if (port != null
                    && source != null
                    && source.family() == destination.family()
                    && mac != null) {
                emit(port, new Frames(port.mac).babel(source, mac, destination, packet));
            }
        }

        @Override
        public void forward(RouteKey key, Forwarding forwarding) {
            pipeline.setRoute(key, forwarding);
        }

        @Override
        public void watch(NextHop nextHop) {
            pipeline.addNextHop(nextHop);
            resolver.watch(
                    nextHop,
                    learnsFromBabel(nextHop.interfaceId()) ? speakers.getIfPresent(nextHop) : null);
        }

        @Override
        public void unwatch(NextHop nextHop) {
            resolver.unwatch(nextHop);
            pipeline.removeNextHop(nextHop);
        }

        @Override
        public void seqnoChanged(int seqno) {
            onSeqnoIncrement.run();
        }

        @Override
        public void adjacencyChanged(long number, Address neighbour, boolean up) {
            log.info(
                    "neighbour "
                            + neighbour
                            + " on port "
                            + number
                            + " is "
                            + (up ? "up" : "down"));
        }
    }

    private final class Resolutions implements Resolver.Listener {
        @Override
        public void ask(NextHop target) {
            Address address = target.address();
            onPort(
                    target.interfaceId(),
                    port ->
                            emit(
                                    port,
                                    new Frames(port.mac)
                                            .question(port.sourceFor(address), address)));
        }

        @Override
        public void nextHopResolved(NextHop nextHop, MacAddress mac) {
            Port port = ports.get(nextHop.interfaceId());
            if (port != null && pipeline.setNextHop(nextHop, port, mac)) {
                speaker.setReachable(nextHop, true);
            }
        }

        @Override
        public void nextHopLost(NextHop nextHop) {
            // Its entry stays, and may still carry traffic while its routes move.
            speaker.setReachable(nextHop, false);
        }

        @Override
        public void hostResolved(NextHop host, MacAddress mac) {
            onPort(host.interfaceId(), port -> pipeline.setHost(host, port, mac));
        }

        @Override
        public void hostLost(NextHop host) {
            pipeline.removeHost(host);
        }

        @Override
        public void deliver(NextHop host, MacAddress mac, Frame packet) {
            onPort(host.interfaceId(), port -> emit(port, packet.forwarded(port.mac, mac)));
        }
    }

    private final class SwitchAnswers implements Pipeline.Listener {
        @Override
        public void routeSettled(RouteKey key, boolean confirmed) {
            if (confirmed) {
                speaker.confirmed(key);
            } else {
                refused("the route to " + key);
                speaker.refused(key);
            }
        }

        @Override
        public void nextHopSettled(NextHop nextHop, boolean confirmed) {
            if (!confirmed) {
                refused("the next hop " + nextHop);
            }
            speaker.setReachable(nextHop, confirmed && resolver.isResolved(nextHop));
        }

        @Override
        public void portSettled(long number, boolean confirmed) {
            if (confirmed) {
                onPort(number, Router.this::speakIfReady);
            } else {
                refused("the admission of port " + number);
                speaker.removeInterface(number);
            }
        }

        @Override
        public void ruleRefused() {
            refused("a rule for a port or a host");
        }

        @Override
        public void timedOut() {
            log.warn(RouterCounter.RULES_REFUSED, "the switch did not answer a batch of rules");
            if (whenStopped == null) {
                connect();
            } else {
                whenStopped.run();
            }
        }

        @Override
        public void storeFailed(RuntimeException cause) {
            log.warn(RouterCounter.STORE_ERRORS, "ONOS cannot list the rules yet: " + cause);
        }

        private void refused(String what) {
            log.warn(RouterCounter.RULES_REFUSED, "the switch refused " + what);
        }
    }
}
