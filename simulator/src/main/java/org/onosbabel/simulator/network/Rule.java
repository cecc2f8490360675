package org.onosbabel.simulator.network;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.speaker.Forwarding;
import org.onosbabel.protocol.speaker.NextHop;

/** One installed entry of a switch's route table. */
public final class Rule {
    public final Router router;
    public final RouteKey key;
    public final Forwarding forwarding;

    /** When the speaker asked for it. */
    public final Moment asked;

    /** None if it drops or delivers. The checks assume that a packet may take any of them. */
    public final List<Hop> hops;

    Rule(Router router, RouteKey key, Forwarding forwarding, Moment asked) {
        this.router = router;
        this.key = key;
        this.forwarding = forwarding;
        this.asked = asked;
        List<Hop> members = new ArrayList<>();
        for (NextHop nextHop : nextHops(forwarding)) {
            members.add(new Hop(this, router.port(nextHop.interfaceId()), nextHop));
        }
        hops = List.copyOf(members);
    }

    private static List<NextHop> nextHops(Forwarding forwarding) {
        return forwarding.kind() == Forwarding.Kind.VIA ? List.of(forwarding.nextHop()) : List.of();
    }

    public String action() {
        return hops.isEmpty()
                ? forwarding.toString()
                : hops.stream().map(Hop::toString).collect(joining(" or "));
    }

    @Override
    public String toString() {
        return router + " (" + key + " " + action() + ")";
    }
}
