package org.onosbabel.simulator.network;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;
import org.onosbabel.protocol.Seqno;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.speaker.Checkpoint;
import org.onosbabel.protocol.speaker.Effects;
import org.onosbabel.protocol.speaker.Forwarding;
import org.onosbabel.protocol.speaker.InterfaceOptions;
import org.onosbabel.protocol.speaker.Keeper;
import org.onosbabel.protocol.speaker.NextHop;
import org.onosbabel.protocol.speaker.RouteView;
import org.onosbabel.protocol.speaker.Speaker;

/** A switch and the speakers that run it one after another, started as the application does. */
public final class Router {
    /** The stored bound that a new speaker starts from is at most this far ahead. */
    private static final int MAX_SEQNO_JUMP = 64;

    /** Up to this, ONOS's store is as slow as the switch. */
    private static final long MAX_STORE_DELAY = 500;

    public final String name;

    /** From 1, in the order of the network's routers. */
    public final int number;

    public final RouterId id;
    public final SwitchTable table;
    boolean side;

    private boolean backups = true;
    private boolean multipath;

    private final Network network;
    private final Map<Long, Port> ports = new LinkedHashMap<>();
    private final Set<RouteKey> announced = new LinkedHashSet<>();
    private final Timers.Timer startTimer;
    private final Timers.Timer admitTimer;
    private final Timers.Timer wipeTimer;
    private Map<RouteKey, Forwarding> originated = Map.of();
    private @Nullable Life current;
    private int lives;
    private int seqno;
    private boolean admitting;

    /** As ONOS's store has it. */
    private Checkpoint stored = Checkpoint.EMPTY;

    /** Whether the next speaker takes over from the last. */
    private boolean succeeds;

    /** What observers were last told, over the speakers of one life. */
    private final Set<NextHop> adjacent = new LinkedHashSet<>();

    Router(Network network, String name, int number) {
        this.network = network;
        this.name = name;
        this.number = number;
        id = RouterId.of(2L << 56 | number);
        table = new SwitchTable(network, this);
        seqno = network.random.nextInt(0x10000);
        startTimer = network.timers.create(this::start);
        admitTimer = network.timers.create(this::admit);
        wipeTimer = network.timers.create(this::wipe);
    }

    /** Before the router starts. With no options, Babel does not run on the port. */
    public Port addPort(
            int portNumber, Link link, @Nullable Address ipv4, @Nullable InterfaceOptions options) {
        Port port = new Port(network, this, portNumber, link, ipv4, options);
        ports.put((long) portNumber, port);
        link.ends.add(port);
        return port;
    }

    /** Before the router starts. As in the application, the default is backups and no multipath. */
    public void setAlternates(boolean withBackups, boolean withMultipath) {
        backups = withBackups;
        multipath = withMultipath;
    }

    public Collection<Port> ports() {
        return Collections.unmodifiableCollection(ports.values());
    }

    public Port port(long portNumber) {
        return requireNonNull(ports.get(portNumber));
    }

    public void announce(RouteKey key) {
        announced.add(key);
        originate();
    }

    public void withdraw(RouteKey key) {
        announced.remove(key);
        originate();
    }

    /** What {@link #announce} has added, which leaves out the ports' subnets. */
    public Set<RouteKey> announced() {
        return Collections.unmodifiableSet(announced);
    }

    /** The running speaker's own routes. */
    public Map<RouteKey, Forwarding> originated() {
        return Collections.unmodifiableMap(originated);
    }

    public @Nullable Speaker speaker() {
        return current == null ? null : current.speaker;
    }

    public List<RouteView> routes() {
        return current == null ? List.of() : current.speaker.routes();
    }

    /** How many speakers have started here from nothing. */
    public int life() {
        return lives;
    }

    /** Whether the switch takes in traffic. It may, with no speaker, by the last one's rules. */
    public boolean isAdmitting() {
        return admitting;
    }

    /** Whether it is neither starting nor stopping. */
    public boolean isSteady() {
        return !startTimer.isSet() && !admitTimer.isSet() && !wipeTimer.isSet();
    }

    /** Starts a speaker. Unless it takes over, it has an empty switch and only a safe seqno. */
    public void start() {
        if (current != null) {
            return;
        }
        startTimer.cancel();
        if (!succeeds) {
            wipe();
            lives++;
            stored = Checkpoint.EMPTY;
            adjacent.clear();
        }
        seqno = Seqno.plus(seqno, 1 + network.random.nextInt(MAX_SEQNO_JUMP));
        current = new Life();
        Speaker speaker = current.speaker;
        speaker.succeed(network.inheritance.apply(stored), current);
        speaker.setAlternates(backups, multipath);
        originate();
        table.rules()
                .forEach(
                        rule ->
                                speaker.adopt(
                                        rule.key,
                                        rule.forwarding.nextHops().isEmpty()
                                                        || stored.sets.contains(rule.forwarding)
                                                ? rule.forwarding
                                                : Forwarding.DROP));
        admitTimer.setAfter(table.drawDelay());
    }

    /** The speaker takes leave of its neighbours, and then the rules go. */
    public void stop() {
        succeeds = false;
        startTimer.cancel();
        if (current != null) {
            current.speaker.stop();
            end();
        }
        wipeTimer.setWithin(table.drawDelay());
    }

    /** The speaker dies without a word. The switch keeps its rules until the next one starts. */
    public void restart(long downtime) {
        succeeds = false;
        kill(downtime);
    }

    /**
     * Another instance becomes the master. Changes on their way to the switch are lost. Only a
     * planned change leaves a checkpoint of the last moment.
     */
    public void takeOver(long downtime, boolean planned) {
        if (current != null) {
            stored = planned ? current.speaker.checkpoint() : stored;
            succeeds = true;
            table.abandonChanges();
            kill(downtime);
        }
    }

    private void kill(long downtime) {
        Life last = current;
        end();
        if (last != null) {
            last.speaker.stop();
        }
        startTimer.setAfter(downtime);
    }

    void carrierChanged(Port port) {
        speakIfReady(port);
        originate();
    }

    void receive(Port port, Packet packet) {
        Life life = current;
        if (life != null && life.speaking && port.options != null) {
            network.observers.forEach(observer -> observer.delivered(packet, port));
            life.speaker.receive(
                    port.number, packet.from.address, packet.destination, packet.payload());
        }
    }

    private void end() {
        current = null;
        originated = Map.of();
        admitTimer.cancel();
    }

    /** Admission goes first, so that no packet meets a partial table. */
    private void wipe() {
        wipeTimer.cancel();
        admitting = false;
        network.connectivityChanged(this);
        table.clear();
    }

    private void admit() {
        admitting = true;
        network.connectivityChanged(this);
        Life life = requireNonNull(current);
        life.speaking = true;
        ports.values().forEach(this::speakIfReady);
        for (NextHop neighbour : List.copyOf(adjacent)) {
            if (!life.up.contains(neighbour)) {
                life.adjacencyChanged(neighbour.interfaceId(), neighbour.address(), false);
            }
        }
        life.speaker.relearn(() -> {});
    }

    private void speakIfReady(Port port) {
        if (current == null || !current.speaking || port.options == null) {
            return;
        }
        if (port.hasCarrier()) {
            current.speaker.setInterface(port.number, port.linkLocal, port.ipv4, port.options);
        } else {
            current.speaker.removeInterface(port.number);
        }
    }

    private void originate() {
        if (current == null) {
            return;
        }
        Speaker speaker = current.speaker;
        Map<RouteKey, Forwarding> before = originated;
        originated = new LinkedHashMap<>();
        announced.forEach(key -> originated.put(key, Forwarding.DROP));
        for (Port port : ports.values()) {
            if (port.hasCarrier()) {
                Forwarding connected = Forwarding.connected(port.number);
                port.subnets.forEach(net -> originated.putIfAbsent(RouteKey.of(net), connected));
            }
        }
        before.keySet().stream()
                .filter(key -> !originated.containsKey(key))
                .forEach(speaker::withdraw);
        originated.forEach(
                (key, forwarding) -> {
                    if (!forwarding.equals(before.get(key))) {
                        network.observers.forEach(observer -> observer.originated(this, key));
                        speaker.originate(key, 0, forwarding);
                    }
                });
    }

    @Override
    public String toString() {
        return name;
    }

    /** One speaker and its effects. Once it has ended, nothing that it does is felt. */
    private final class Life implements Effects, Keeper {
        /** The neighbours that it has had up. */
        final Set<NextHop> up = new HashSet<>();

        boolean speaking;
        final Speaker speaker =
                new Speaker(
                        id,
                        seqno,
                        network.timers,
                        new Random(network.random.nextLong()),
                        network.interposer.apply(Router.this, this));

        @Override
        public void send(long interfaceId, Address destination, byte[] packet) {
            if (equals(current)) {
                port(interfaceId).send(destination, packet);
            }
        }

        @Override
        public void forward(RouteKey key, Forwarding forwarding) {
            if (equals(current)) {
                table.write(key, forwarding, taken -> answer(key, taken));
            }
        }

        @Override
        public void store(Checkpoint checkpoint, Runnable done) {
            network.after(
                    Math.min(MAX_STORE_DELAY, table.drawDelay()),
                    () -> {
                        if (equals(current)) {
                            stored = checkpoint;
                            done.run();
                        }
                    });
        }

        private void answer(RouteKey key, boolean taken) {
            if (!equals(current)) {
                return;
            }
            if (taken) {
                speaker.confirmed(key);
            } else {
                speaker.refused(key);
            }
        }

        /** A next hop works once the switch has its rule. */
        @Override
        public void watch(NextHop nextHop) {
            boolean exists = port(nextHop.interfaceId()).resolve(nextHop.address()) != null;
            network.after(
                    table.drawDelay(),
                    () -> {
                        if (equals(current)) {
                            speaker.setReachable(nextHop, exists);
                        }
                    });
        }

        @Override
        public void unwatch(NextHop nextHop) {
            // The speaker ignores news of a next hop that it no longer watches.
        }

        @Override
        public void setBypassed(List<NextHop> nextHops, boolean bypassed) {
            // The checks already let a packet take any member of a set.
        }

        @Override
        public void release(Forwarding set) {
            // Each rule here has its own copy of its set.
        }

        @Override
        public void seqnoChanged(int next) {
            seqno = next;
        }

        @Override
        public void adjacencyChanged(long interfaceId, Address neighbour, boolean isUp) {
            NextHop id = new NextHop(interfaceId, neighbour);
            if (isUp) {
                up.add(id);
            }
            if (isUp ? adjacent.add(id) : adjacent.remove(id)) {
                network.observers.forEach(
                        observer -> observer.adjacencyChanged(port(interfaceId), neighbour, isUp));
            }
        }
    }
}
