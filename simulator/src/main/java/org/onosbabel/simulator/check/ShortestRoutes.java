package org.onosbabel.simulator.check;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Martians;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.speaker.Forwarding;
import org.onosbabel.protocol.speaker.RouteView;
import org.onosbabel.simulator.network.Hop;
import org.onosbabel.simulator.network.Port;
import org.onosbabel.simulator.network.Router;
import org.onosbabel.simulator.network.Rule;

/** Compares every router's metrics and rules with what Dijkstra's algorithm makes of the links. */
public final class ShortestRoutes {
    private final List<Router> routers;

    /** By router number. */
    private final Map<RouteKey, int[]> distances = new LinkedHashMap<>();

    private ShortestRoutes(List<Router> routers) {
        this.routers = routers;
    }

    /** The first thing that is not as it should be at rest, if there is any. */
    public static @Nullable String firstFault(List<Router> routers, Collection<RouteKey> keys) {
        ShortestRoutes shortest = new ShortestRoutes(routers);
        keys.forEach(key -> shortest.distances.put(key, shortest.distancesTo(key)));
        for (Router router : routers) {
            String fault = router.isSteady() ? shortest.faultAt(router) : router + " is restarting";
            if (fault != null) {
                return fault;
            }
        }
        return null;
    }

    private int[] distancesTo(RouteKey key) {
        int[] distance = new int[routers.size() + 1];
        Arrays.fill(distance, Metric.INFINITY);
        // A distance in the high half, and a router's number in the low.
        PriorityQueue<Long> queue = new PriorityQueue<>();
        for (Router router : routers) {
            if (router.originated().containsKey(key)) {
                distance[router.number] = 0;
                queue.add((long) router.number);
            }
        }
        boolean learnt = !Martians.contains(key.destination());
        while (learnt && !queue.isEmpty()) {
            Router near = routers.get(queue.remove().intValue() - 1);
            for (Port there : near.ports()) {
                for (Port here : there.ends()) {
                    int metric = Metric.add(LinkCosts.of(here, there, key), distance[near.number]);
                    if (metric < distance[here.router.number]) {
                        distance[here.router.number] = metric;
                        queue.add((long) metric << 32 | here.router.number);
                    }
                }
            }
        }
        return distance;
    }

    private @Nullable String faultAt(Router router) {
        Map<RouteKey, Integer> metrics = new HashMap<>();
        for (RouteView route : router.routes()) {
            if (route.selected) {
                metrics.put(route.key, route.metric);
            }
        }
        for (Map.Entry<RouteKey, int[]> entry : distances.entrySet()) {
            RouteKey key = entry.getKey();
            int shortest = entry.getValue()[router.number];
            int metric = metrics.getOrDefault(key, Metric.INFINITY);
            if (metric != shortest) {
                return String.format(
                        "%s has metric %d for %s, but the shortest is %d",
                        router, metric, key, shortest);
            }
            Rule rule = router.table.rule(key);
            if (rule == null ? shortest != Metric.INFINITY : !isShortest(rule, entry.getValue())) {
                return rule == null
                        ? router + " has no rule for " + key
                        : "the rule of " + rule + " is not on a shortest path";
            }
        }
        return null;
    }

    private static boolean isShortest(Rule rule, int[] distance) {
        Forwarding own = rule.router.originated().get(rule.key);
        if (own != null || rule.hops.isEmpty()) {
            return rule.forwarding.equals(own);
        }
        return rule.activeHops().stream().allMatch(hop -> isShortest(hop, distance));
    }

    private static boolean isShortest(Hop hop, int[] distance) {
        if (hop.peer == null) {
            return false;
        }
        int cost = LinkCosts.of(hop.egress, hop.peer, hop.rule.key);
        int metric = Metric.add(cost, distance[hop.peer.router.number]);
        return metric != Metric.INFINITY && metric == distance[hop.rule.router.number];
    }
}
