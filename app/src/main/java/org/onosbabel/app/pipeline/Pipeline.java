package org.onosbabel.app.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.MacAddress;
import org.onosbabel.app.config.Port;
import org.onosbabel.app.config.Ports;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.speaker.Forwarding;
import org.onosbabel.protocol.speaker.NextHop;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficTreatment;

/** What one switch's tables should hold. Route rules are not kept here: the speaker has them. */
public final class Pipeline {
    /** Hears what the switch made of a change. It is never called from within that change. */
    public interface Listener {
        void routeSettled(RouteKey key, boolean confirmed);

        /** The route's rule is gone, or is less than it could be. Says if it is set again. */
        boolean routeOutdated(RouteKey key);

        /** Gives each route whose rule is confirmed. */
        void forEachRoute(BiConsumer<RouteKey, Forwarding> action);

        /** A confirmed rule has gone, and not at our wish. It is written again. */
        void ruleLost();

        void nextHopSettled(NextHop nextHop, boolean confirmed);

        /** The switch now admits this port's traffic and punts its control traffic, or refuses. */
        void portSettled(long port, boolean confirmed);

        /** The switch refused a rule that names a group. One next hop takes the group's place. */
        void groupRefused();

        /** The switch refused a rule that no other method here tells of. */
        void ruleRefused();

        /** The switch has not answered, so what it holds is unknown. */
        void timedOut();

        /** ONOS could not list the switch's rules. It is asked again shortly. */
        void storeFailed(RuntimeException cause);
    }

    /** Takes what an earlier master's rules say. */
    public interface Heir {
        void route(RouteKey key, Forwarding forwarding);

        void host(NextHop host, MacAddress mac);
    }

    /** How long a port's punts stay shut once they are over their limit. */
    public static final long SHUTTER_TIME = 1000;

    private static final long STORE_RETRY_DELAY = 200;

    /** A route's refusal, its drop's, and the answer for the routes that cover it. */
    private static final int ADMISSION_ROUNDS = 3;

    private final Rules rules;
    private final FlowTables tables;
    private final Timers timers;
    private final Listener listener;
    private final Inheritance inheritance;
    private final RuleWriter writer;
    private final RuleSets ruleSets;
    private final GroupTable groups;
    private final NextHopEntries nextHops;
    private final RuleSet fixed;
    private final Map<Long, RuleSet> admission = new HashMap<>();
    private final Map<NextHop, RuleSet> hosts = new HashMap<>();
    private final Audit audit;

    /** The next step of a rewrite or a removal. */
    private Timers.@Nullable Timer delayed;

    /** As of the last rewrite. ONOS also reports a switch as gone when only its master is. */
    private @Nullable Object connection;

    private boolean routeRefused;
    private boolean stopped;

    /** Until the rules of an earlier router are known to be gone, or adopted. */
    private boolean leftovers = true;

    /** Until {@link #endTakeover}. */
    private boolean takingOver;

    public Pipeline(Rules rules, FlowTables tables, Timers timers, Listener listener) {
        this.rules = rules;
        this.tables = tables;
        this.timers = timers;
        this.listener = listener;
        inheritance = new Inheritance(rules);
        writer = new RuleWriter(tables, inheritance, timers, listener::timedOut);
        ruleSets = new RuleSets(writer, timers);
        groups = new GroupTable(tables.groups(), timers);
        audit =
                new Audit(
                        rules, tables, writer, ruleSets, groups, this::treatment, timers, listener);
        nextHops = new NextHopEntries(rules, groups, ruleSets, writer, audit::hasten, listener);
        fixed = reportingRefusals();
    }

    public int nextHopEntries() {
        return nextHops.size();
    }

    public int hosts() {
        return hosts.size();
    }

    public int groups() {
        return groups.size();
    }

    /** Rules other than routes that wait to be tried again. */
    public int refusedRules() {
        return ruleSets.countRefused();
    }

    public void setUsesGroups(boolean value) {
        nextHops.setUsesGroups(value);
    }

    public void setPorts(Ports ports) {
        for (long id : List.copyOf(admission.keySet())) {
            if (ports.get(id) == null) {
                requireNonNull(admission.remove(id)).clear();
            }
        }
        fixed.set(rules.fixed(ports));
        for (Port port : ports.all()) {
            admission
                    .computeIfAbsent(
                            port.id, id -> ruleSets.ordinary(ok -> listener.portSettled(id, ok)))
                    .set(rules.admit(port));
        }
    }

    public boolean isAdmitted(long port) {
        RuleSet admit = admission.get(port);
        return admit != null && admit.isConfirmed();
    }

    public void setRoute(RouteKey key, Forwarding forwarding) {
        RuleWriter.Outcome outcome =
                confirmed -> {
                    routeRefused |= !confirmed;
                    if (!confirmed && forwarding.kind() == Forwarding.Kind.DROP) {
                        audit.hasten(); // It removes the rule that the drop was to replace.
                    }
                    listener.routeSettled(key, confirmed);
                };
        if (forwarding.kind() == Forwarding.Kind.VIA) {
            nextHops.use(forwarding);
        }
        Supplier<FlowRule> rule = () -> rules.route(key, treatment(key, forwarding));
        if (forwarding.kind() == Forwarding.Kind.NONE) {
            writer.ordinary.remove(rule, outcome);
        } else {
            writer.ordinary.add(rule, outcome);
        }
    }

    private TrafficTreatment treatment(RouteKey key, Forwarding forwarding) {
        switch (forwarding.kind()) {
            case VIA:
                return rules.routeTo(nextHops.idFor(key, forwarding));
            case CONNECTED:
                return rules.routeTo(Rules.connected(forwarding.interfaceId()));
            default:
                return Rules.DROP;
        }
    }

    public void addNextHop(NextHop nextHop) {
        nextHops.add(nextHop);
    }

    /** Points a next hop at a MAC, and says whether the switch has it so already. */
    public boolean setNextHop(NextHop nextHop, Port port, MacAddress mac) {
        return nextHops.resolve(nextHop, new Egress(port, mac));
    }

    public void removeNextHop(NextHop nextHop) {
        nextHops.remove(nextHop);
    }

    /**
     * Makes every set pass over these next hops, or use them again, ahead of any route's change.
     */
    public void setBypassed(List<NextHop> members, boolean bypassed) {
        nextHops.setBypassed(members, bypassed);
    }

    /** No route has this set of several next hops any more. */
    public void release(Forwarding set) {
        nextHops.release(set);
    }

    public void setHost(NextHop host, Port port, MacAddress mac) {
        hosts.computeIfAbsent(host, key -> reportingRefusals())
                .set(rules.host(host.address(), port, mac));
    }

    public void removeHost(NextHop host) {
        RuleSet set = hosts.remove(host);
        if (set != null) {
            set.clear();
        }
    }

    /** Stops one kind of punt from one port, for {@link #SHUTTER_TIME}. */
    public void shut(Ports ports, long number, Punt reason) {
        RuleSet shutters = reportingRefusals();
        shutters.set(rules.shutters(ports, number, reason));
        timers.create(shutters::clear).setAfter(SHUTTER_TIME);
    }

    /** The switch is gone. Changes are dropped until {@link #rewrite}, which makes up for them. */
    public void suspend() {
        inheritance.doubt();
        writer.reset(false);
        groups.forgetAll();
        audit.stop();
        if (delayed != null) {
            delayed.cancel();
        }
    }

    /** ONOS or the switch no longer has this rule. If it is still wanted, it is written again. */
    public void ruleRemoved(FlowRule rule) {
        if (stopped) {
            return;
        }
        RuleSet owner = ruleSets.ownerOf(rule);
        RouteKey key = rules.keyOf(rule);
        FlowRule adopted = inheritance.lost(rule);
        boolean lost;
        if (owner != null) {
            lost = owner.lost(rule);
        } else if (adopted != null) {
            lost = true;
            putBack(adopted);
        } else {
            lost = key != null && listener.routeOutdated(key);
        }
        if (!writer.hasRemoved(rule) && lost) {
            listener.ruleLost();
        }
    }

    /**
     * Writes everything again, and removes what is left from earlier. Admission comes last: while
     * the route table is partial, a packet could follow a shorter prefix into a loop.
     */
    public void rewrite(Runnable setEveryRoute, Runnable admitted) {
        suspend();
        withStored(
                tables::storedRules,
                stored -> {
                    if (connection != null && connection.equals(tables.connection())) {
                        inheritance.trust(stored);
                    }
                    // While the writer is shut, so that nothing is queued twice.
                    nextHops.renewGroups();
                    rewrite(stored, setEveryRoute, admitted);
                });
    }

    /**
     * The same for a switch that an earlier master has left working. Its routes and next hops stay
     * until {@link #endTakeover}. If the switch is intact, what it has already is not written
     * again.
     */
    public void takeOver(
            boolean intact,
            List<Forwarding> sets,
            Heir heir,
            Runnable setEveryRoute,
            Runnable admitted) {
        suspend();
        withStored(
                () -> {
                    groups.inherit(intact ? tables.groups().present() : Map.of());
                    return tables.storedRules();
                },
                stored -> {
                    inheritance.take(stored);
                    inheritance.trust(intact ? stored : List.of());
                    leftovers = false;
                    takingOver = true;
                    inheritance.tell(sets, heir);
                    rewrite(stored, setEveryRoute, admitted);
                });
    }

    /** Every route has been relearnt or given up. Removes what none of them has claimed. */
    public void endTakeover() {
        if (takingOver) {
            writer.ordinary.fence(() -> writer.urgent.fence(this::removeUnclaimed));
        }
    }

    private void removeUnclaimed() {
        takingOver = false;
        remove(
                inheritance.giveUp().stream()
                        .filter(rule -> rules.isNextHop(rule) && ruleSets.ownerOf(rule) == null)
                        .collect(Collectors.toList()),
                () -> groups.sweep(() -> {}));
        audit.start();
    }

    private void rewrite(List<FlowEntry> stored, Runnable setEveryRoute, Runnable admitted) {
        connection = tables.connection();
        writer.reset(true);
        fixed.rewrite();
        inheritance.doubted().stream().filter(rules::isNextHop).forEach(this::putBack);
        nextHops.rewrite();
        hosts.values().forEach(RuleSet::rewrite);
        inheritance.doubted().stream()
                .filter(rule -> !rules.isNextHop(rule))
                .forEach(this::putBack);
        setEveryRoute.run();
        Set<FlowRule> stale = new HashSet<>(stored);
        stale.removeIf(inheritance::keeps);
        List<FlowRule> entries =
                stale.stream().filter(rules::isNextHop).collect(Collectors.toList());
        // Old routes name old entries, and those name old groups, until the routes are rewritten.
        writer.ordinary.fence(
                () -> {
                    entries.removeIf(rule -> ruleSets.ownerOf(rule) != null);
                    remove(
                            entries,
                            () -> {
                                if (!takingOver) {
                                    groups.sweep(() -> {});
                                }
                            });
                });
        routeRefused = false;
        admit(ADMISSION_ROUNDS, admitted);

        stale.removeIf(rule -> rules.isNextHop(rule) || ruleSets.ownerOf(rule) != null);
        writer.forEachQueued(stale::remove);
        writer.urgent.putFirst(
                () -> {
                    if (leftovers) {
                        removeAdmission(stored);
                    }
                    remove(stale, () -> leftovers = false);
                });
    }

    /** Once the routes are in, and the speaker has made up for those that were refused. */
    private void admit(int rounds, Runnable admitted) {
        writer.ordinary.fence(
                () -> {
                    if (routeRefused && rounds > 0) {
                        routeRefused = false;
                        delay(1, () -> admit(rounds - 1, admitted));
                        return;
                    }
                    admission.values().forEach(RuleSet::rewrite);
                    writer.ordinary.fence(admitted);
                    if (!takingOver) {
                        writer.ordinary.fence(inheritance::doubt);
                        audit.start();
                    }
                });
    }

    private void putBack(FlowRule adopted) {
        (rules.isNextHop(adopted) ? writer.urgent : writer.ordinary)
                .add(() -> adopted, RuleWriter.Outcome.IGNORED);
    }

    /**
     * Removes every rule and group of ours, admission first. Nothing else may be asked afterwards.
     */
    public void removeAll(Runnable done) {
        stopped = true;
        audit.stop();
        ruleSets.stop();
        if (!tables.isReachable()) {
            suspend();
            done.run();
            return;
        }
        if (!writer.isOpen()) {
            suspend();
            writer.reset(true);
        } else if (delayed != null) {
            delayed.cancel();
        }
        fixed.clear();
        admission.values().forEach(RuleSet::clear);
        hosts.values().forEach(RuleSet::clear);
        nextHops.removeAll();
        writer.discardQueued();
        // Only once the batch in flight is answered has ONOS stored all that we sent.
        writer.urgent.fence(
                () ->
                        withStored(
                                () ->
                                        tables.isReachable()
                                                ? tables.storedRules()
                                                : List.<FlowEntry>of(),
                                stored -> {
                                    removeAdmission(stored);
                                    remove(
                                            stored,
                                            () -> groups.removeAll(tables::isReachable, done));
                                }));
    }

    private void removeAdmission(List<FlowEntry> stored) {
        remove(stored.stream().filter(Rules::isAdmission).collect(Collectors.toList()), () -> {});
    }

    private void remove(Collection<? extends FlowRule> unwanted, Runnable done) {
        unwanted.forEach(
                rule ->
                        writer.urgent.remove(
                                () -> new DefaultFlowRule(rule), RuleWriter.Outcome.IGNORED));
        writer.urgent.fence(done);
    }

    /** ONOS's store throws for a moment after a switch connects, until it learns of the master. */
    private <T> void withStored(Supplier<T> read, Consumer<T> action) {
        T stored;
        try {
            stored = read.get();
        } catch (RuntimeException e) {
            listener.storeFailed(e);
            delay(STORE_RETRY_DELAY, () -> withStored(read, action));
            return;
        }
        action.accept(stored);
    }

    private void delay(long time, Runnable step) {
        delayed = timers.create(step);
        delayed.setAfter(time);
    }

    private RuleSet reportingRefusals() {
        return ruleSets.urgent(
                confirmed -> {
                    if (!confirmed) {
                        listener.ruleRefused();
                    }
                });
    }
}
