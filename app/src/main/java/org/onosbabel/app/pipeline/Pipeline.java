package org.onosbabel.app.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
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

/** What one switch's tables should hold. Route rules are not kept here: the speaker has them. */
public final class Pipeline {
    /** Hears what the switch made of a change. It is never called from within that change. */
    public interface Listener {
        void routeSettled(RouteKey key, boolean confirmed);

        /** The route's rule is gone, or is less than it could be. It should be set again. */
        void routeOutdated(RouteKey key);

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
    private Timers.@Nullable Timer storeRetry;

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
        nextHops = new NextHopEntries(rules, groups, ruleSets, writer, listener);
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
        RuleWriter.Outcome outcome = confirmed -> listener.routeSettled(key, confirmed);
        switch (forwarding.kind()) {
            case VIA:
                nextHops.use(forwarding);
                writer.ordinary.add(
                        () -> rules.route(key, nextHops.idFor(key, forwarding)), outcome);
                break;
            case CONNECTED:
                writer.ordinary.add(
                        () -> rules.route(key, Rules.connected(forwarding.interfaceId())), outcome);
                break;
            case DROP:
                writer.ordinary.add(() -> rules.dropRoute(key), outcome);
                break;
            default:
                writer.ordinary.remove(() -> rules.dropRoute(key), outcome);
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
        if (storeRetry != null) {
            storeRetry.cancel();
        }
    }

    /** ONOS no longer has this rule. If it is still wanted, it is written again. */
    public void ruleRemoved(FlowRule rule) {
        RuleSet owner = ruleSets.ownerOf(rule);
        RouteKey key = rules.keyOf(rule);
        FlowRule adopted = inheritance.lost(rule);
        if (owner != null) {
            owner.write(rule);
        } else if (adopted != null) {
            putBack(adopted);
        } else if (key != null) {
            listener.routeOutdated(key);
        }
    }

    /**
     * Writes everything again, and removes what is left from earlier. Admission comes last: while
     * the route table is partial, a packet could follow a shorter prefix into a loop.
     */
    public void rewrite(Runnable setEveryRoute, Runnable admitted) {
        suspend();
        withStoredRules(
                stored -> {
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
        withStoredRules(
                stored -> {
                    groups.inherit(intact ? tables.groups().present() : Map.of());
                    inheritance.take(stored, intact);
                    leftovers = false;
                    takingOver = true;
                    inheritance.tell(sets, heir);
                    rewrite(stored, setEveryRoute, admitted);
                });
    }

    /** Every route has been relearnt or given up. Removes what none of them has claimed. */
    public void endTakeover() {
        if (takingOver) {
            writer.ordinary.fence(
                    () ->
                            writer.urgent.fence(
                                    () -> {
                                        takingOver = false;
                                        remove(
                                                inheritance.giveUp().stream()
                                                        .filter(
                                                                rule ->
                                                                        rules.isNextHop(rule)
                                                                                && ruleSets.ownerOf(
                                                                                                rule)
                                                                                        == null)
                                                        .collect(Collectors.toList()),
                                                () -> groups.sweep(() -> {}));
                                    }));
        }
    }

    private void rewrite(List<FlowEntry> stored, Runnable setEveryRoute, Runnable admitted) {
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
        admission.values().forEach(RuleSet::rewrite);
        writer.ordinary.fence(admitted);

        stale.removeIf(rules::isNextHop);
        writer.forEachQueued(stale::remove);
        writer.urgent.putFirst(
                () -> {
                    if (leftovers) {
                        removeAdmission(stored);
                    }
                    remove(stale, () -> leftovers = false);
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
        fixed.clear();
        admission.values().forEach(RuleSet::clear);
        hosts.values().forEach(RuleSet::clear);
        nextHops.removeAll();
        writer.discardQueued();
        // Only once the batch in flight is answered has ONOS stored all that we sent.
        writer.urgent.fence(
                () ->
                        withStoredRules(
                                stored -> {
                                    removeAdmission(stored);
                                    remove(stored, () -> groups.sweep(done));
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
    private void withStoredRules(Consumer<List<FlowEntry>> action) {
        List<FlowEntry> stored;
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

    private RuleSet reportingRefusals() {
        return ruleSets.urgent(
                confirmed -> {
                    if (!confirmed) {
                        listener.ruleRefused();
                    }
                });
    }
}
