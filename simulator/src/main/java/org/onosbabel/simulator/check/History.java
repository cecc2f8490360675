package org.onosbabel.simulator.check;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.wire.Tlv;
import org.onosbabel.protocol.wire.Update;
import org.onosbabel.simulator.network.Moment;
import org.onosbabel.simulator.network.Network;
import org.onosbabel.simulator.network.Observer;
import org.onosbabel.simulator.network.Packet;
import org.onosbabel.simulator.network.Port;

/** What each port has sent and received. Packets are decoded only when a loop needs explaining. */
final class History implements Observer {
    /** A packet's arrival. */
    static final class Delivery {
        final Packet packet;
        final Moment at;

        Delivery(Packet packet, Moment at) {
            this.packet = packet;
            this.at = at;
        }
    }

    private static final class AdjacencyChange {
        final Address neighbour;
        final boolean up;
        final Moment at;

        /** Which of the router's speakers saw it. */
        final int life;

        AdjacencyChange(Address neighbour, boolean up, Moment at, int life) {
            this.life = life;
            this.neighbour = neighbour;
            this.up = up;
            this.at = at;
        }
    }

    private final Network network;
    private final ListMultimap<Port, Packet> sent = ArrayListMultimap.create();
    private final ListMultimap<Port, Delivery> delivered = ArrayListMultimap.create();
    private final ListMultimap<Port, AdjacencyChange> adjacencies = ArrayListMultimap.create();

    History(Network network) {
        this.network = network;
    }

    @Override
    public void sent(Packet packet) {
        sent.put(packet.from, packet);
    }

    @Override
    public void delivered(Packet packet, Port to) {
        delivered.put(to, new Delivery(packet, network.moment()));
    }

    @Override
    public void adjacencyChanged(Port port, Address neighbour, boolean up) {
        adjacencies.put(
                port, new AdjacencyChange(neighbour, up, network.moment(), port.router.life()));
    }

    /** The last packet that offered the route to that port, whether or not it arrived. */
    @Nullable Packet lastOffer(Port from, Port to, RouteKey key) {
        for (Packet packet : Lists.reverse(sent.get(from))) {
            if (packet.isFor(to) && update(packet, key, false) != null) {
                return packet;
            }
        }
        return null;
    }

    /** When that offer's sender next sent the port a retraction, if it has. */
    @Nullable Moment firstRetraction(Packet offer, Port to, RouteKey key) {
        for (Packet packet : sent.get(offer.from)) {
            if (offer.sent.isBefore(packet.sent)
                    && packet.isFor(to)
                    && update(packet, key, true) != null) {
                return packet.sent;
            }
        }
        return null;
    }

    /** The last such offer of the route that arrived before this moment. */
    @Nullable Delivery lastArrival(
            Port from, Port to, RouteKey key, Moment before, Predicate<Update> wanted) {
        for (Delivery delivery : Lists.reverse(delivered.get(to))) {
            if (delivery.packet.from.equals(from)
                    && delivery.at.isBefore(before)
                    && Optional.ofNullable(update(delivery.packet, key, false))
                            .filter(wanted)
                            .isPresent()) {
                return delivery;
            }
        }
        return null;
    }

    /** Whether a retraction that was sent after this offer arrived before it. */
    boolean wasOvertaken(Delivery offer, Port to, RouteKey key) {
        return delivered.get(to).stream()
                .anyMatch(
                        other ->
                                other.packet.from.equals(offer.packet.from)
                                        && offer.packet.sent.isBefore(other.packet.sent)
                                        && other.at.isBefore(offer.at)
                                        && update(other.packet, key, true) != null);
    }

    /**
     * Whether the port's present speaker gave the neighbour a finite cost all through this time.
     */
    boolean stayedAdjacent(Port port, Port neighbour, Moment from, Moment until) {
        for (AdjacencyChange change : Lists.reverse(adjacencies.get(port))) {
            if (change.neighbour.equals(neighbour.address) && change.at.isBefore(until)) {
                return change.life == port.router.life() && change.up && change.at.isBefore(from);
            }
        }
        return false;
    }

    static @Nullable Update update(Packet packet, RouteKey key, boolean retraction) {
        for (Tlv tlv : packet.tlvs()) {
            if (tlv instanceof Update) {
                Update update = (Update) tlv;
                if (update.key.equals(key) && update.isRetraction() == retraction) {
                    return update;
                }
            }
        }
        return null;
    }
}
