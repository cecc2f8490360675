package org.onosbabel.protocol.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.wire.Wire;

/** Speakers joined by lossy links, with slow switches, while links fail and return at random. */
class NetworkTest {

    private final Timers timers = new Timers();
    private final List<TestNode> nodes = new ArrayList<>();
    private final List<int[]> links = new ArrayList<>();
    private final Set<Integer> cut = new HashSet<>();
    private Random random;
    private double loss;

    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    private static RouteKey prefixOf(int node) {
        return RouteKey.parse("2001:db8:" + node + "::/48");
    }

    /** An interface's id is the number of the node at its far end. */
    private void setLink(int index, boolean up, boolean carrier) {
        int[] link = links.get(index);
        if (up) {
            cut.remove(index);
        } else {
            cut.add(index);
        }
        for (int end = 0; end < 2; end++) {
            TestNode node = nodes.get(link[end]);
            if (up) {
                InterfaceOptions options =
                        InterfaceOptions.builder().helloInterval(100).rxcost(link[2]).build();
                node.speaker.setInterface(link[1 - end], node.address, null, options);
            } else if (carrier) {
                node.speaker.removeInterface(link[1 - end]);
            }
        }
    }

    private int linkBetween(int a, long b) {
        return IntStream.range(0, links.size())
                .filter(i -> Math.min(a, b) == links.get(i)[0] && Math.max(a, b) == links.get(i)[1])
                .findFirst()
                .orElse(-1);
    }

    private void build(int size) {
        for (int i = 0; i < size; i++) {
            int number = i;
            TestNode node = new TestNode(timers, i + 1, 65_530);
            node.installDelay =
                    () -> random.nextInt(10) == 0 ? random.nextInt(1500) : random.nextInt(20);
            node.wire =
                    packet -> {
                        if (!cut.contains(linkBetween(number, packet.link))
                                && random.nextDouble() >= loss) {
                            Speaker far = nodes.get((int) packet.link).speaker;
                            timers.create(
                                            () ->
                                                    far.receive(
                                                            number,
                                                            node.address,
                                                            Wire.MULTICAST_GROUP,
                                                            Unpooled.wrappedBuffer(packet.bytes)))
                                    .setAfter(2);
                        }
                    };
            node.speaker.originate(prefixOf(i), 0, Forwarding.connected(-1));
            nodes.add(node);
            for (int tries = i == 0 ? 0 : 2; tries > 0; tries--) {
                int other = random.nextInt(i);
                if (linkBetween(other, i) < 0) {
                    links.add(new int[] {other, i, 50 + random.nextInt(200)});
                    setLink(links.size() - 1, true, true);
                }
            }
        }
    }

    /** The cost of the path that packets take, or infinity where they are dropped. */
    private int follow(int from, int origin) {
        RouteKey key = prefixOf(origin);
        int cost = 0;
        int at = from;
        for (int hops = 0; hops <= nodes.size(); hops++) {
            Forwarding forwarding = nodes.get(at).table.getOrDefault(key, Forwarding.DROP);
            if (forwarding.kind() != Forwarding.Kind.VIA) {
                return at == origin ? cost : Metric.INFINITY;
            }
            int link = linkBetween(at, forwarding.interfaceId());
            if (cut.contains(link)) {
                return Metric.INFINITY;
            }
            cost += links.get(link)[2];
            at = (int) forwarding.interfaceId();
        }
        throw new AssertionError("loop toward " + key + " at " + timers.now() + " ms");
    }

    private void checkNoLoop() {
        for (int origin = 0; origin < nodes.size(); origin++) {
            for (int from = 0; from < nodes.size(); from++) {
                follow(from, origin);
            }
        }
    }

    private int[] shortestPathsTo(int origin) {
        int[] distance = new int[nodes.size()];
        Arrays.fill(distance, Metric.INFINITY);
        distance[origin] = 0;
        for (int round = 0; round < nodes.size(); round++) {
            for (int[] link : links) {
                if (!cut.contains(links.indexOf(link))) {
                    distance[link[0]] = Math.min(distance[link[0]], distance[link[1]] + link[2]);
                    distance[link[1]] = Math.min(distance[link[1]], distance[link[0]] + link[2]);
                }
            }
        }
        return distance;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void forwardingNeverLoopsAndEndsOnShortestPaths(int seed) {
        random = new Random(seed);
        build(4 + seed % 5);
        TestNode.run(timers, 5000, this::checkNoLoop);

        loss = 0.1;
        for (int fault = 0; fault < 25; fault++) {
            int link = random.nextInt(links.size());
            setLink(link, cut.contains(link), random.nextBoolean());
            TestNode.run(timers, random.nextInt(3000), this::checkNoLoop);
        }
        loss = 0;
        TestNode.run(timers, 40_000, this::checkNoLoop);

        for (int origin = 0; origin < nodes.size(); origin++) {
            int to = origin;
            assertThat(IntStream.range(0, nodes.size()).map(from -> follow(from, to)).toArray())
                    .isEqualTo(shortestPathsTo(origin));
        }
    }
}
