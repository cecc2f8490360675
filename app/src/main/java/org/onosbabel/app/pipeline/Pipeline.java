package org.onosbabel.app.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.MacAddress;
import org.onosbabel.app.config.Port;
import org.onosbabel.app.config.Ports;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.speaker.Forwarding;
import org.onosbabel.protocol.speaker.NextHop;
import org.onosproject.net.flow.FlowRule;

/** What one switch's tables should hold. Route rules are not kept here: the speaker has them. */
public final class Pipeline {
    /** Hears what the switch made of a change. It is never called from within that change. */
    public interface Listener {
        void routeSettled(RouteKey key, boolean confirmed);

        void nextHopSettled(NextHop nextHop, boolean confirmed);

        /** The switch now admits this port's traffic and punts its control traffic, or refuses. */
        void portSettled(long port, boolean confirmed);

        /** The switch refused a rule that no other method here tells of. */
        void ruleRefused();

        /** The switch has not answered, so what it holds is unknown. */
        void timedOut();

        /** ONOS could not list the switch's rules. It is asked again shortly. */
        void storeFailed(RuntimeException cause);
    }

    /** How long a port's punts stay shut once they are over their limit. */
    public static final long SHUTTER_TIME = 1000;

    private static final long STORE_RETRY_DELAY = 200;

    /** A next hop's id and its rules, of which it has none until it is first resolved. */
    private static final class NextHopEntry {
        final long id;
        final RuleSet rules;

        NextHopEntry(long id, RuleSet rules) {
            this.id = id;
            this.rules = rules;
        }
    }

    private final Rules rules;
    private final FlowTables tables;
    private final Timers timers;
    private final Listener listener;
    private final RuleWriter writer;
    private final RuleSet fixed;
    private final Map<Long, RuleSet> admission = new HashMap<>();
    private final Map<NextHop, NextHopEntry> nextHops = new HashMap<>();
    private final Map<NextHop, RuleSet> hosts = new HashMap<>();
    private final Map<FlowRule, RuleSet> owners = new HashMap<>();
    private Timers.@Nullable Timer storeRetry;
    private long lastId;

    /** Until the rules of an earlier router are known to be gone. */
    private boolean inherited = true;

    public Pipeline(Rules rules, FlowTables tables, Timers timers, Listener listener) {
        this.rules = rules;
        this.tables = tables;
        this.timers = timers;
        this.listener = listener;
        writer = new RuleWriter(tables, timers, listener::timedOut);
        fixed = reportingRefusals();
    }

    public void setPorts(Ports ports) {
        for (long id : List.copyOf(admission.keySet())) {
            if (ports.get(id) == null) {
                clear(admission.remove(id));
            }
        }
        fixed.set(rules.fixed(ports));
        writer.fence(() -> {});
        for (Port port : ports.all()) {
            admission
                    .computeIfAbsent(
                            port.id,
                            id ->
                                    new RuleSet(
                                            writer,
                                            owners,
                                            timers,
                                            ok -> listener.portSettled(id, ok)))
                    .set(rules.admit(port));
        }
    }

    public boolean isAdmitted(long port) {
        RuleSet admit = admission.get(port);
        return admit != null && admit.isConfirmed();
    }

    public void setRoute(RouteKey key, Forwarding forwarding) {
        RuleWriter.Outcome outcome = confirmed -> listener.routeSettled(key, confirmed);
        switch (forwarding.kind()) {
            case VIA:
                writer.add(rules.route(key, entry(forwarding.nextHop()).id), outcome);
                break;
            case CONNECTED:
                writer.add(rules.route(key, Rules.connected(forwarding.interfaceId())), outcome);
                break;
            case DROP:
                writer.add(rules.dropRoute(key), outcome);
                break;
            default:
                writer.remove(rules.dropRoute(key), outcome);
        }
    }

    /** Gives a next hop its id, which it keeps until it is removed and which is not used again. */
    public void addNextHop(NextHop nextHop) {
        RuleSet entry =
                new RuleSet(writer, owners, timers, ok -> listener.nextHopSettled(nextHop, ok));
        nextHops.put(nextHop, new NextHopEntry(++lastId, entry));
    }

    /** Points a next hop at a MAC, and says whether the switch has it so already. */
    public boolean setNextHop(NextHop nextHop, Port port, MacAddress mac) {
        NextHopEntry entry = entry(nextHop);
        entry.rules.set(rules.nextHop(entry.id, nextHop.address().family(), port, mac));
        return entry.rules.isConfirmed();
    }

    public void removeNextHop(NextHop nextHop) {
        clear(entry(nextHop).rules);
        nextHops.remove(nextHop);
    }

    public void setHost(NextHop host, Port port, MacAddress mac) {
        hosts.computeIfAbsent(host, key -> reportingRefusals())
                .set(rules.host(host.address(), port, mac));
    }

    public void removeHost(NextHop host) {
        clear(hosts.remove(host));
    }

    /** Stops one kind of punt from one port, for {@link #SHUTTER_TIME}. */
    public void shut(Ports ports, long number, Punt reason) {
        RuleSet shutters = reportingRefusals();
        shutters.set(rules.shutters(ports, number, reason));
        timers.create(() -> clear(shutters)).setAfter(SHUTTER_TIME);
    }

    /** The switch is gone. Changes are dropped until {@link #rewrite}, which makes up for them. */
    public void suspend() {
        writer.reset(false);
        if (storeRetry != null) {
            storeRetry.cancel();
        }
    }

    /** ONOS no longer has this rule. If it is still wanted, it is written again. */
    public void ruleRemoved(FlowRule rule, Consumer<RouteKey> setRouteAgain) {
        RuleSet owner = owners.get(rule);
        RouteKey key = rules.keyOf(rule);
        if (owner != null) {
            owner.write(rule);
        } else if (key != null) {
            setRouteAgain.accept(key);
        }
    }

    /**
     * Writes everything again, and removes what is left from earlier. Admission comes last: while
     * the route table is partial, a packet could follow a shorter prefix into a loop.
     */
    public void rewrite(Runnable setEveryRoute) {
        suspend();
        withStoredRules(stored -> rewrite(stored, setEveryRoute));
    }

    private void rewrite(List<FlowRule> stored, Runnable setEveryRoute) {
        writer.reset(true);
        fixed.rewrite();
        nextHops.values().forEach(entry -> entry.rules.rewrite());
        hosts.values().forEach(RuleSet::rewrite);
        writer.fence(() -> {});
        setEveryRoute.run();
        writer.fence(() -> {});
        admission.values().forEach(RuleSet::rewrite);
        Set<FlowRule> stale = new HashSet<>(stored);
        writer.forEachQueued(stale::remove);
        writer.putFirst(
                () -> {
                    if (inherited) {
                        removeAdmission(stored);
                    }
                    remove(stale, () -> inherited = false);
                });
    }

    /** Removes every rule of ours, admission first. Nothing else may be asked afterwards. */
    public void removeAll(Runnable done) {
        Stream.of(
                        Stream.of(fixed),
                        admission.values().stream(),
                        hosts.values().stream(),
                        nextHops.values().stream().map(entry -> entry.rules))
                .flatMap(Function.identity())
                .forEach(this::clear);
        writer.discardQueued();
        // Only once the batch in flight is answered has ONOS stored all that we sent.
        writer.fence(
                () ->
                        withStoredRules(
                                stored -> {
                                    removeAdmission(stored);
                                    remove(stored, done);
                                }));
    }

    private void removeAdmission(List<FlowRule> stored) {
        remove(stored.stream().filter(Rules::isAdmission).collect(Collectors.toList()), () -> {});
    }

    private void remove(Collection<FlowRule> unwanted, Runnable done) {
        unwanted.forEach(rule -> writer.remove(rule, RuleWriter.Outcome.IGNORED));
        writer.fence(done);
    }

    /** ONOS's store throws for a moment after a switch connects, until it learns of the master. */
    private void withStoredRules(Consumer<List<FlowRule>> action) {
        List<FlowRule> stored;
        try {
            stored = tables.storedRules();
        } catch (RuntimeException e) {
            listener.storeFailed(e);
            storeRetry = timers.create(() -> withStoredRules(action));
            storeRetry.setAfter(STORE_RETRY_DELAY);
            return;
        }
        action.accept(stored);
    }

    private NextHopEntry entry(NextHop nextHop) {
        return requireNonNull(nextHops.get(nextHop));
    }

    private RuleSet reportingRefusals() {
        return new RuleSet(
                writer,
                owners,
                timers,
                confirmed -> {
                    if (!confirmed) {
                        listener.ruleRefused();
                    }
                });
    }

    private void clear(@Nullable RuleSet set) {
        if (set != null) {
            set.set(List.of());
            set.cancelRetry();
        }
    }
}
