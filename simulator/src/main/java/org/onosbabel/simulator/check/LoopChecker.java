package org.onosbabel.simulator.check;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.simulator.network.Hop;
import org.onosbabel.simulator.network.Network;
import org.onosbabel.simulator.network.Observer;
import org.onosbabel.simulator.network.Router;
import org.onosbabel.simulator.network.Rule;

/**
 * Finds each loop in the switches' tables as it forms, and throws a {@link Violation} unless it has
 * a {@link LoopCause}. A new loop passes through what changed, so only that is followed.
 */
public final class LoopChecker implements Observer {
    private static final class Loop {
        final List<Hop> hops;
        final LoopCause cause;
        final long since;

        Loop(List<Hop> hops, LoopCause cause, long since) {
            this.hops = hops;
            this.cause = cause;
            this.since = since;
        }

        boolean carries(Flow flow) {
            return hops.stream()
                    .allMatch(
                            hop ->
                                    hop.rule.equals(flow.lookUp(hop.rule.router))
                                            && hop.next() != null);
        }
    }

    private final Network network;
    private final History history;
    private final SetMultimap<RouteKey, Router> origins = LinkedHashMultimap.create();
    private final ListMultimap<RouteKey, Flow> flowsByKey = ArrayListMultimap.create();
    private final List<Loop> open = new ArrayList<>();
    private final LoopTally tally = new LoopTally();
    private List<Flow> flows = List.of();
    private int keysInFlows;

    public LoopChecker(Network network) {
        this.network = network;
        history = new History(network);
    }

    /** Before any router starts. */
    public void watch() {
        network.observe(history);
        network.observe(this);
    }

    public LoopTally tally() {
        return tally;
    }

    /** Every key that has ever been originated. */
    public Set<RouteKey> keys() {
        return Collections.unmodifiableSet(origins.keySet());
    }

    /** A loop that has not cleared, if there is one. */
    public @Nullable String openLoop() {
        return open.isEmpty() ? null : describe(open.get(0).hops);
    }

    @Override
    public void originated(Router router, RouteKey key) {
        origins.put(key, router);
    }

    @Override
    public void ruleChanged(Router router, RouteKey key) {
        if (keysInFlows != origins.keySet().size()) {
            keysInFlows = origins.keySet().size();
            flows = Flow.of(origins.keySet());
            flowsByKey.clear();
            flows.forEach(flow -> flow.keys.forEach(each -> flowsByKey.put(each, flow)));
        }
        check(router, flowsByKey.get(key));
    }

    @Override
    public void connectivityChanged(Router router) {
        check(router, flows);
    }

    private void check(Router router, List<Flow> affected) {
        open.removeIf(this::closeIfGone);
        for (Flow flow : affected) {
            for (List<Hop> hops : LoopSearch.through(router, flow)) {
                // Several flows may go round by the same hops, which is one loop.
                if (open.stream().noneMatch(old -> old.hops.containsAll(hops))) {
                    open.add(new Loop(hops, cause(flow, hops), network.now()));
                }
            }
        }
    }

    private boolean closeIfGone(Loop loop) {
        if (flowsByKey.get(loop.hops.get(0).rule.key).stream().anyMatch(loop::carries)) {
            return false;
        }
        tally.add(loop.cause, network.now() - loop.since);
        return true;
    }

    private LoopCause cause(Flow flow, List<Hop> hops) {
        // A loop of several prefixes must somewhere fall from one to a less specific one.
        LoopCause cause = null;
        for (int i = 0; i < hops.size(); i++) {
            Rule rule = hops.get(i).rule;
            Rule next = hops.get((i + 1) % hops.size()).rule;
            if (flow.keys.indexOf(rule.key) < flow.keys.indexOf(next.key)) {
                cause = evidence(hops.get(i)).ofMissingHold();
                if (cause == null) {
                    throw new Violation(
                            next.router + " does not hold " + rule.key + ": " + describe(hops));
                }
            }
        }
        return cause != null ? cause : causeWithinOnePrefix(hops);
    }

    private LoopCause causeWithinOnePrefix(List<Hop> hops) {
        for (Hop hop : hops) {
            LoopCause cause = evidence(hop).ofForgottenDistance();
            if (cause != null) {
                return cause;
            }
        }
        RouteKey key = hops.get(0).rule.key;
        if (origins.get(key).size() > 1) {
            return LoopCause.SEVERAL_ORIGINS;
        }
        throw new Violation(key + " has one origin: " + describe(hops));
    }

    private Evidence evidence(Hop hop) {
        return new Evidence(history, hop, network.moment());
    }

    private static String describe(List<Hop> hops) {
        return hops.stream()
                .map(hop -> hop.rule.toString())
                .collect(joining(", ", "a loop through ", ""));
    }
}
