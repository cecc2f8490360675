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

    /**
     * None if it drops or delivers. The loop check lets a packet take any of them, which covers
     * every failure of links that the switch handles alone.
     */
    public final List<Hop> hops;

    Rule(Router router, RouteKey key, Forwarding forwarding, Moment asked) {
        this.router = router;
        this.key = key;
        this.forwarding = forwarding;
        this.asked = asked;
        List<Hop> members = new ArrayList<>();
        for (NextHop nextHop : forwarding.nextHops()) {
            members.add(new Hop(this, router.port(nextHop.interfaceId()), nextHop));
        }
        hops = List.copyOf(members);
    }

    /** Those that carry packets while no link is down. */
    public List<Hop> activeHops() {
        return hops.subList(0, forwarding.active().size());
    }

    public String action() {
        return hops.isEmpty()
                ? forwarding.toString()
                : activeHops().stream().map(Hop::toString).collect(joining(" and "))
                        + hops.stream()
                                .skip(activeHops().size())
                                .map(hop -> " else " + hop)
                                .collect(joining());
    }

    @Override
    public String toString() {
        return router + " (" + key + " " + action() + ")";
    }
}
