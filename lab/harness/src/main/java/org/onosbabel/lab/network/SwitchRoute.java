package org.onosbabel.lab.network;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Range;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.onosbabel.lab.topology.RouteKey;

/** A route as a switch really holds it: a rule of the route table, followed to its next hop. */
public final class SwitchRoute {
    private static final int ROUTE_TABLE = 1;
    private static final int NEXT_HOP_TABLE = 2;

    // Below these the table reports a missing route; above, it guards and takes its own packets.
    private static final Range<Integer> ROUTE_PRIORITIES = Range.closedOpen(100, 19_000);

    private final RouteKey key;
    private final Rule last;

    private SwitchRoute(RouteKey key, Rule last) {
        this.key = key;
        this.last = last;
    }

    static List<SwitchRoute> read(List<Rule> rules) {
        return rules.stream()
                .filter(rule -> rule.table() == ROUTE_TABLE)
                .filter(rule -> ROUTE_PRIORITIES.contains(rule.priority()))
                .map(rule -> new SwitchRoute(keyOf(rule), nextHop(rule, rules).orElse(rule)))
                .collect(toList());
    }

    private static RouteKey keyOf(Rule rule) {
        boolean ipv4 = rule.match("ip").isPresent();
        String any = ipv4 ? "0.0.0.0/0" : "::/0";
        return RouteKey.parse(
                rule.match(ipv4 ? "nw_dst" : "ipv6_dst").orElse(any)
                        + " from "
                        + rule.match(ipv4 ? "nw_src" : "ipv6_src").orElse(any));
    }

    private static Optional<Rule> nextHop(Rule route, List<Rule> rules) {
        Optional<Long> id = route.action("write_metadata:", "").map(SwitchRoute::unmasked);
        String otherFamily = route.match("ip").isPresent() ? "ipv6" : "ip";
        return rules.stream()
                .filter(rule -> rule.table() == NEXT_HOP_TABLE && id.isPresent())
                .filter(
                        rule ->
                                rule.match("in_port").isEmpty()
                                        && rule.match(otherFamily).isEmpty())
                // A host's rule speaks for one address, not for its subnet.
                .filter(rule -> rule.match("nw_dst").or(() -> rule.match("ipv6_dst")).isEmpty())
                .filter(rule -> rule.match("metadata").map(SwitchRoute::unmasked).equals(id))
                .findFirst();
    }

    private static long unmasked(String value) {
        return Long.parseUnsignedLong(value.replaceAll("^0x|/.*", ""), 16);
    }

    public RouteKey key() {
        return key;
    }

    /** The port that packets leave by; none if they are dropped or go to the controller. */
    public OptionalInt port() {
        return last.action("output:", "").stream().mapToInt(Integer::parseInt).findFirst();
    }

    public boolean forwards() {
        return port().isPresent();
    }

    public boolean drops() {
        return !forwards() && last.action("CONTROLLER", "").isEmpty();
    }

    /** What becomes of a packet, in words. */
    public String outcome() {
        if (forwards()) {
            String mac = last.action("set_field:", "->eth_dst").orElse("an unchanged MAC");
            return "port " + port().getAsInt() + " to " + mac;
        }
        return drops() ? "drop" : "controller";
    }

    @Override
    public String toString() {
        return key + ": " + outcome();
    }
}
