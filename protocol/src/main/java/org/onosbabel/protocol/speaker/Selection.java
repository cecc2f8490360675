package org.onosbabel.protocol.speaker;

import org.jspecify.annotations.Nullable;

/** Route selection (RFC 8966 section 3.6), and all that must follow it, in order. */
final class Selection {
    private final Node node;

    Selection(Node node) {
        this.node = node;
    }

    /** Brings one destination up to date after any change. It is safe to run at any time. */
    void run(Destination destination) {
        destination.selected = best(destination);
        if (destination.isAnnounced() && !destination.hasRoute()) {
            node.advertiser.retract(destination);
        }
        node.installer.install(destination);
        if (destination.isInstalled()) {
            destination.hold = null;
            node.advertiser.announce(destination, node.requests.takeAnswered(destination));
        }
        node.requests.askAlongUnfeasibleRoutes(destination);
        node.routes.settle(destination);
    }

    /** The feasible route with the smallest metric. On a tie the selected one stays. */
    private static @Nullable Route best(Destination destination) {
        if (destination.origin != null || destination.isWithheld()) {
            return null;
        }
        Route best = null;
        for (Route route = destination.routes; route != null; route = route.next) {
            if (route.isUsable()
                    && route.isFeasible()
                    && (best == null
                            || route.metric() < best.metric()
                            || (route.metric() == best.metric()
                                    && route.equals(destination.selected)))) {
                best = route;
            }
        }
        return best;
    }
}
