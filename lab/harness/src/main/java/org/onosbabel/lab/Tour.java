package org.onosbabel.lab;

import static java.util.Comparator.comparing;

import java.util.ArrayList;
import java.util.List;
import org.onosbabel.lab.controller.Controller;
import org.onosbabel.lab.network.LinuxNode;
import org.onosbabel.lab.network.Network;
import org.onosbabel.lab.network.Router;
import org.onosbabel.lab.network.RouterState;
import org.onosbabel.lab.network.Rule;
import org.onosbabel.lab.network.Sighting;
import org.onosbabel.lab.network.SwitchRoute;
import org.onosbabel.lab.sandbox.LabException;
import org.onosbabel.lab.topology.Port;
import org.onosbabel.lab.topology.Topology;

/** What the demo shows. Everything printed is observed, and a wrong observation throws. */
final class Tour {
    static final String TOPOLOGY = "multihomed";

    static final String INTRODUCTION =
            String.join(
                    "\n",
                    "",
                    "An OpenFlow switch, run by ONOS, becomes a Babel router among four babelds:",
                    "",
                    "                        +------+",
                    "  2001:db8:a:1::/64     |      |",
                    "  2001:db8:b:1::/64  r1-|1    3|-ispa  ::/0 from 2001:db8:a::/48",
                    "    198.51.100.0/24     |  s1  |",
                    "                        |      |",
                    "  2001:db8:a:2::/64  r2-|2    4|-ispb  ::/0 from 2001:db8:b::/48",
                    "     203.0.113.0/24     |      |       2001:db8:eeee::/48",
                    "                        +------+",
                    "",
                    "It all lives in network namespaces; your own network is not touched.");

    private static final String FROM_A = "2001:db8:a:1::1";
    private static final String FROM_B = "2001:db8:b:1::1";
    private static final String INTERNET = "2001:db8:ffff::1";
    private static final List<String> TABLES =
            List.of(
                    "admits IP sent to the router, and hands Babel, ARP and NDP to ONOS",
                    "holds the routes: a longer destination wins, then a longer source",
                    "holds the next hops: it lowers the hop limit and rewrites both MACs");

    private final Network network;
    private final Console console;

    Tour(Network network, Console console) {
        this.network = network;
        this.console = console;
    }

    void show(String url) {
        adjacencies();
        routerRoutes();
        switchRoutes();
        switchRules();
        pings();
        uplinks();
        suggestions(url);
    }

    private void adjacencies() {
        console.heading("To each babeld, the switch is one more neighbour");
        console.step("Exchanging Hellos and routes", network::awaitConvergence);
        List<List<String>> rows = rows("ROUTER", "NEIGHBOUR", "INTERFACE", "COST");
        for (Router router : network.routers()) {
            for (RouterState.Neighbour neighbour : network.awaitNeighbours(router)) {
                rows.add(
                        List.of(
                                router.linux().node().name(),
                                neighbour.address(),
                                neighbour.interfaceName(),
                                Integer.toString(neighbour.cost())));
            }
        }
        console.table(rows);
    }

    private void routerRoutes() {
        console.heading("The routers learn each other's routes through it");
        List<List<String>> rows = rows("ROUTER", "ROUTE", "METRIC", "LEARNT FROM");
        for (Router router : network.routers()) {
            String name = router.linux().node().name();
            for (RouterState.Route route : router.state().routes()) {
                String metric = Integer.toString(route.metric());
                rows.add(List.of(name, route.key().toString(), metric, route.via()));
                name = "";
            }
        }
        console.table(rows);
    }

    private void switchRoutes() {
        console.heading("The switch's routes, read from its route and next-hop tables");
        List<SwitchRoute> routes = new ArrayList<>(network.bridge("s1").routes());
        routes.sort(comparing(SwitchRoute::outcome).reversed());
        List<List<String>> rows = rows("ROUTE", "PACKETS GO TO", "");
        for (SwitchRoute route : routes) {
            String towards = route.forwards() ? "(" + behind(route.port().getAsInt()) + ")" : "";
            rows.add(List.of(route.key().toString(), route.outcome(), towards));
        }
        console.table(rows);
        console.line(
                "\n  The switch's own addresses, link-local and multicast are never forwarded.");
        console.line("  On its own subnets, the controller first finds the host's MAC.");
    }

    private String behind(int number) {
        Topology topology = network.topology();
        return topology.ports(network.bridge("s1").node()).stream()
                .filter(port -> port.number() == number)
                .flatMap(port -> topology.peers(port).stream())
                .map(Port::node)
                .findFirst()
                .orElseThrow(() -> new LabException("s1 routes to port " + number + ", unused."))
                .name();
    }

    private void switchRules() {
        console.heading("The OpenFlow rules behind them");
        List<Rule> rules = network.bridge("s1").rules();
        for (int table = 0; table < TABLES.size(); table++) {
            console.line("\n  Table " + table + " " + TABLES.get(table) + ":");
            for (Rule rule : rules) {
                if (rule.table() == table) {
                    console.line("    " + rule.toString().replaceFirst("^table=\\d+, ", ""));
                }
            }
        }
    }

    private void pings() {
        console.heading("Pings cross the switch, which lowers the hop limit like any router");
        console.line("  r1 sends each ping, and a capture on every router shows where it arrives.");
        console.table(
                List.of(
                        pingHeader(),
                        ping(FROM_A, "2001:db8:a:2::1", "r2", "IPv6"),
                        ping("198.51.100.1", "203.0.113.1", "r2", "IPv4")));
    }

    private void uplinks() {
        console.heading("The source address selects the uplink");
        console.line("  Each provider offers a default route for its own prefix only (RFC 9079).");
        console.table(
                List.of(
                        pingHeader(),
                        ping(FROM_A, INTERNET, "ispa", "an address from ispa"),
                        ping(FROM_B, INTERNET, "ispb", "an address from ispb"),
                        ping(FROM_A, "2001:db8:eeee::1", "ispb", "a longer destination wins")));
    }

    private static List<String> pingHeader() {
        return List.of("SOURCE", "DESTINATION", "SEEN AT", "HOP LIMIT", "");
    }

    private List<String> ping(String source, String destination, String expected, String note) {
        network.node("r1").awaitPing(source, destination);
        List<Sighting> seen = network.trace("r1", source, destination);
        int lowered = LinuxNode.HOP_LIMIT - 1;
        if (seen.size() != 1
                || !seen.get(0).node().equals(expected)
                || seen.get(0).hopLimit() != lowered) {
            throw new LabException(
                    String.format(
                            "A ping from %s to %s should arrive once, at %s, with hop limit %d."
                                    + " Seen: %s",
                            source, destination, expected, lowered, seen));
        }
        String hopLimit = LinuxNode.HOP_LIMIT + " -> " + seen.get(0).hopLimit();
        return List.of(source, destination, seen.get(0).node(), hopLimit, note);
    }

    private void suggestions(String url) {
        console.heading("Try it yourself, in another terminal");
        String r1 = network.node("r1").namespace().name();
        String s1 = network.bridge("s1").managementAddress();
        console.line("  sudo ip netns exec " + r1 + " ping -I " + FROM_B + " " + INTERNET);
        console.line("  sudo ip netns exec " + r1 + " tcpdump -nv -i eth1 udp port 6696");
        console.line("  sudo ovs-ofctl -O OpenFlow13 dump-flows " + s1);
        console.line("  curl -u onos:rocks " + url + Controller.CONFIGURATION);
    }

    private static List<List<String>> rows(String... header) {
        return new ArrayList<>(List.of(List.of(header)));
    }
}
