package org.onosbabel.lab.network;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onosbabel.lab.topology.RouteKey;

/** babeld's neighbours and routes at one moment, from the {@code dump} of its local interface. */
public final class BabeldState {
    private static final int INFINITY = 0xffff;

    private final String dump;

    BabeldState(String dump) {
        this.dump = dump;
    }

    /** The neighbours that babeld hears and that say they hear it. */
    public List<Neighbour> neighbours() {
        return entries("neighbour")
                .map(Neighbour::new)
                .filter(neighbour -> neighbour.cost() < INFINITY)
                .collect(toList());
    }

    /** The learnt routes that are in use; held ones are left out. */
    public List<Route> routes() {
        return entries("route")
                .filter(words -> value(words, "installed").equals("yes"))
                .map(Route::new)
                .filter(route -> route.metric() < INFINITY)
                .collect(toList());
    }

    public Set<RouteKey> routeKeys() {
        return routes().stream().map(Route::key).collect(Collectors.toSet());
    }

    private Stream<List<String>> entries(String kind) {
        return dump.lines()
                .filter(line -> line.startsWith("add " + kind + " "))
                .map(Splitter.on(' ')::splitToList);
    }

    private static String value(List<String> words, String name) {
        return words.get(words.indexOf(name) + 1);
    }

    @Override
    public String toString() {
        return dump;
    }

    /** An entry of the neighbour table. */
    public static final class Neighbour {
        private final List<String> words;

        private Neighbour(List<String> words) {
            this.words = words;
        }

        public String address() {
            return value(words, "address");
        }

        public String interfaceName() {
            return value(words, "if");
        }

        public int cost() {
            return Integer.parseInt(value(words, "cost"));
        }

        @Override
        public String toString() {
            return address() + " on " + interfaceName() + ", cost " + cost();
        }
    }

    /** An entry of the route table. */
    public static final class Route {
        private final List<String> words;

        private Route(List<String> words) {
            this.words = words;
        }

        public RouteKey key() {
            return RouteKey.parse(value(words, "prefix") + " from " + value(words, "from"));
        }

        public int metric() {
            return Integer.parseInt(value(words, "metric"));
        }

        /** The link-local address of the neighbour that announced it. */
        public String neighbour() {
            return value(words, "via");
        }

        @Override
        public String toString() {
            return key() + " via " + neighbour() + ", metric " + metric();
        }
    }
}
