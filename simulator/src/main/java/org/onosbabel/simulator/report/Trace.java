package org.onosbabel.simulator.report;

import java.io.PrintWriter;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.wire.Inert;
import org.onosbabel.protocol.wire.Tlv;
import org.onosbabel.simulator.network.Network;
import org.onosbabel.simulator.network.Observer;
import org.onosbabel.simulator.network.Packet;
import org.onosbabel.simulator.network.Port;
import org.onosbabel.simulator.network.Router;
import org.onosbabel.simulator.network.Rule;
import org.onosbabel.simulator.scenario.Event;

/** Prints each TLV as it arrives, among the events and what they change. One fact to a line. */
public final class Trace implements Observer {
    private final Network network;
    private final PrintWriter out;

    public Trace(Network network, PrintWriter out) {
        this.network = network;
        this.out = out;
    }

    public void event(Event event) {
        line("event " + event.text);
    }

    @Override
    public void delivered(Packet packet, Port to) {
        String ends = packet.from + (packet.destination.isUnicast() ? " -> " : " => ") + to;
        for (Tlv tlv : packet.tlvs()) {
            if (!(tlv instanceof Inert)) {
                line(ends + " " + tlv);
            }
        }
    }

    @Override
    public void adjacencyChanged(Port port, Address neighbour, boolean up) {
        line(port + " neighbour " + port.resolve(neighbour) + (up ? " up" : " down"));
    }

    @Override
    public void ruleChanged(Router router, RouteKey key) {
        Rule rule = router.table.rule(key);
        line(router + " rule " + key + " " + (rule == null ? "removed" : rule.action()));
    }

    private void line(String text) {
        out.printf("%9s  %s%n", Report.seconds(network.now()), text);
    }
}
