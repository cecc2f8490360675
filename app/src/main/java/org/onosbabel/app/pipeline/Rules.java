package org.onosbabel.app.pipeline;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.Ethernet;
import org.onlab.packet.ICMP6;
import org.onlab.packet.IPv6;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.TpPort;
import org.onlab.packet.VlanId;
import org.onosbabel.app.config.Port;
import org.onosbabel.app.config.Ports;
import org.onosbabel.app.config.SwitchConfig;
import org.onosbabel.app.config.Tables;
import org.onosbabel.app.packet.Frame;
import org.onosbabel.app.packet.Frames;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Prefix;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.wire.Wire;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.IPCriterion;
import org.onosproject.net.packet.PacketPriority;

/** Makes every rule of one switch. All priorities are here; docs/architecture.md draws them. */
public final class Rules {
    // The admit table is shared. We stay above other applications' forwarding rules, and below
    // ONOS's packet requests, except to shut out a flood.
    private static final int ADMIT = 30_000;
    private static final int ADMIT_CONTROL = ADMIT + 1;
    private static final int ADMIT_SHUTTER = PacketPriority.CONTROL.priorityValue() + 1;

    // The route table. ONOS wants priorities above 0.
    private static final int ROUTE_BASE = 100;
    private static final int ROUTE_GUARD = 20_000;

    // The next-hop table.
    private static final int UNRESOLVED = 10;
    private static final int UNRESOLVED_SHUTTER = 20;
    private static final int RESOLVED = 30;
    private static final int TURN_BACK = 40;

    /** Metadata from here on names a port's own link; below, a next-hop entry. */
    private static final long CONNECTED = 1L << 32;

    /** Destinations that a default route must not carry off the link. */
    private static final ImmutableList<Prefix> UNROUTABLE =
            Stream.of("fe80::/10", "ff00::/8", "169.254.0.0/16", "224.0.0.0/3")
                    .map(Prefix::parse)
                    .collect(ImmutableList.toImmutableList());

    private static final TrafficTreatment DROP = DefaultTrafficTreatment.emptyTreatment();
    private static final TrafficTreatment PUNT = DefaultTrafficTreatment.builder().punt().build();

    private final ApplicationId appId;
    private final DeviceId deviceId;
    private final Tables tables;

    public Rules(ApplicationId appId, SwitchConfig config) {
        this.appId = appId;
        deviceId = config.deviceId;
        tables = config.tables;
    }

    /** Sends IP packets for the router MAC on to the route table. */
    List<FlowRule> admit(Port port) {
        List<FlowRule> rules = new ArrayList<>();
        TrafficTreatment route = DefaultTrafficTreatment.builder().transition(tables.route).build();
        for (Family family : Family.values()) {
            rules.add(
                    rule(
                            tables.admit,
                            ADMIT,
                            from(port, ethType(family)).matchEthDst(port.mac),
                            route));
        }
        return rules;
    }

    static boolean isAdmission(FlowRule rule) {
        return rule.priority() == ADMIT;
    }

    /** The route that a rule is for, or null if it is another kind of rule. */
    @Nullable RouteKey keyOf(FlowRule rule) {
        if (!rule.table().equals(IndexTableId.of(tables.route)) || rule.priority() == ROUTE_GUARD) {
            return null;
        }
        TrafficSelector selector = rule.selector();
        return selector.criteria().contains(Criteria.matchEthType(Ethernet.TYPE_IPV4))
                ? RouteKey.of(
                        prefix(selector.getCriterion(Criterion.Type.IPV4_DST), Family.IPV4),
                        prefix(selector.getCriterion(Criterion.Type.IPV4_SRC), Family.IPV4))
                : RouteKey.of(
                        prefix(selector.getCriterion(Criterion.Type.IPV6_DST), Family.IPV6),
                        prefix(selector.getCriterion(Criterion.Type.IPV6_SRC), Family.IPV6));
    }

    /** All that the ports need besides admission: punts, and drops that outrank any route. */
    List<FlowRule> fixed(Ports ports) {
        List<FlowRule> rules = new ArrayList<>();
        UNROUTABLE.forEach(prefix -> rules.add(guard(prefix)));
        for (Port port : ports.all()) {
            for (Frame.Kind kind : List.of(Frame.Kind.BABEL, Frame.Kind.RESOLUTION)) {
                for (TrafficSelector.Builder selector : control(port, kind)) {
                    rules.add(rule(tables.admit, ADMIT_CONTROL, selector, PUNT));
                }
            }
            port.addresses.keySet().forEach(address -> rules.add(guard(Prefix.host(address))));
            if (!port.subnets().isEmpty()) {
                TrafficSelector.Builder link = selector().matchMetadata(connected(port.number));
                rules.add(rule(tables.nextHop, UNRESOLVED, link, PUNT));
            }
        }
        return rules;
    }

    /** Drops what would otherwise be punted from this port. Forwarded traffic is untouched. */
    List<FlowRule> shutters(Port port, Frame.Kind kind) {
        if (kind == Frame.Kind.DATA) {
            TrafficSelector.Builder ingress =
                    selector().matchInPort(PortNumber.portNumber(port.number));
            return List.of(rule(tables.nextHop, UNRESOLVED_SHUTTER, ingress, DROP));
        }
        List<TrafficSelector.Builder> selectors = control(port, kind);
        if (kind == Frame.Kind.RESOLUTION) {
            selectors.add(from(port, Ethernet.TYPE_ARP));
        }
        return selectors.stream()
                .map(selector -> rule(tables.admit, ADMIT_SHUTTER, selector, DROP))
                .collect(Collectors.toList());
    }

    /** Sends a route's packets to the next-hop entry with this id. */
    FlowRule route(RouteKey key, long id) {
        return route(
                key,
                DefaultTrafficTreatment.builder()
                        .writeMetadata(id, -1L)
                        .transition(tables.nextHop)
                        .build());
    }

    FlowRule dropRoute(RouteKey key) {
        return route(key, DROP);
    }

    static long connected(long port) {
        return CONNECTED | port;
    }

    /**
     * An IPv6 next hop takes IPv4 packets too (RFC 9229). Lowering a hop limit needs the family.
     */
    List<FlowRule> nextHop(long id, Family family, Port port, MacAddress mac) {
        List<FlowRule> rules = new ArrayList<>();
        for (Family carried : EnumSet.of(Family.IPV4, family)) {
            rules.addAll(
                    output(
                            () -> selector().matchMetadata(id).matchEthType(ethType(carried)),
                            port,
                            mac));
        }
        return rules;
    }

    /**
     * A host is resolved after the route table has chosen its subnet. As a host route, it would
     * outrank a longer or a source-specific route that ought to take its packets.
     */
    List<FlowRule> host(Address host, Port port, MacAddress mac) {
        RouteKey key = RouteKey.of(Prefix.host(host));
        return output(() -> match(key).matchMetadata(connected(port.number)), port, mac);
    }

    /** Destination first (RFC 9079 section 4): no source length makes up for one bit of it. */
    private FlowRule route(RouteKey key, TrafficTreatment treatment) {
        int priority = ROUTE_BASE + 129 * key.destination().length() + key.source().length();
        return rule(tables.route, priority, match(key), treatment);
    }

    private FlowRule guard(Prefix destination) {
        return rule(tables.route, ROUTE_GUARD, match(RouteKey.of(destination)), DROP);
    }

    /** Two rules, since OpenFlow sends a packet back out of its ingress port only by IN_PORT. */
    private List<FlowRule> output(
            Supplier<TrafficSelector.Builder> selector, Port port, MacAddress mac) {
        PortNumber egress = PortNumber.portNumber(port.number);
        return List.of(
                rule(tables.nextHop, RESOLVED, selector.get(), send(port, mac, egress)),
                rule(
                        tables.nextHop,
                        TURN_BACK,
                        selector.get().matchInPort(egress),
                        send(port, mac, PortNumber.IN_PORT)));
    }

    private static TrafficTreatment send(Port port, MacAddress mac, PortNumber output) {
        // The hop limit goes first, so that an expired packet still shows who sent it.
        return DefaultTrafficTreatment.builder()
                .decNwTtl()
                .setEthSrc(port.mac)
                .setEthDst(mac)
                .setOutput(output)
                .build();
    }

    /** Only what is addressed to us. ARP comes by a packet request that applications share. */
    private static List<TrafficSelector.Builder> control(Port port, Frame.Kind kind) {
        List<TrafficSelector.Builder> selectors = new ArrayList<>();
        Address babel = port.babelAddress();
        if (kind == Frame.Kind.RESOLUTION) {
            selectors.add(ndp(port, port.mac, ICMP6.NEIGHBOR_SOLICITATION));
            selectors.add(ndp(port, port.mac, ICMP6.NEIGHBOR_ADVERTISEMENT));
            Stream.concat(Stream.of(port.linkLocal), port.addresses.keySet().stream())
                    .filter(address -> address.family() == Family.IPV6)
                    .map(address -> Frames.macOfGroup(Frames.solicitedNodeGroup(address)))
                    .distinct()
                    .forEach(group -> selectors.add(ndp(port, group, ICMP6.NEIGHBOR_SOLICITATION)));
        } else if (babel != null) {
            for (Address destination : List.of(Wire.multicastGroup(babel.family()), babel)) {
                selectors.add(
                        from(port, match(RouteKey.of(Prefix.host(destination))))
                                .matchIPProtocol(IPv6.PROTOCOL_UDP)
                                .matchUdpDst(TpPort.tpPort(Wire.UDP_PORT)));
            }
        }

        return selectors;
    }

    private static TrafficSelector.Builder ndp(Port port, MacAddress destination, byte type) {
        return from(port, Ethernet.TYPE_IPV6)
                .matchEthDst(destination)
                .matchIPProtocol(IPv6.PROTOCOL_ICMP6)
                .matchIcmpv6Type(type);
    }

    private static TrafficSelector.Builder from(Port port, short ethType) {
        return from(port, selector().matchEthType(ethType));
    }

    private static TrafficSelector.Builder from(Port port, TrafficSelector.Builder selector) {
        return selector.matchInPort(PortNumber.portNumber(port.number)).matchVlanId(VlanId.NONE);
    }

    /** A /0 is left out: the switch would not report it, and ONOS would not know its rule. */
    private static TrafficSelector.Builder match(RouteKey key) {
        boolean ipv4 = key.family() == Family.IPV4;
        TrafficSelector.Builder selector = selector().matchEthType(ethType(key.family()));
        if (key.destination().length() > 0) {
            IpPrefix destination = ipPrefix(key.destination());
            selector = ipv4 ? selector.matchIPDst(destination) : selector.matchIPv6Dst(destination);
        }
        if (key.isSourceSpecific()) {
            IpPrefix source = ipPrefix(key.source());
            selector = ipv4 ? selector.matchIPSrc(source) : selector.matchIPv6Src(source);
        }
        return selector;
    }

    private static TrafficSelector.Builder selector() {
        return DefaultTrafficSelector.builder();
    }

    private static short ethType(Family family) {
        return family == Family.IPV4 ? Ethernet.TYPE_IPV4 : Ethernet.TYPE_IPV6;
    }

    private static Prefix prefix(@Nullable Criterion criterion, Family family) {
        if (criterion == null) {
            return Prefix.all(family);
        }
        IpPrefix prefix = ((IPCriterion) criterion).ip();
        return Prefix.of(Address.of(prefix.address().toOctets()), prefix.prefixLength());
    }

    private static IpPrefix ipPrefix(Prefix prefix) {
        IpAddress.Version version =
                prefix.family() == Family.IPV4 ? IpAddress.Version.INET : IpAddress.Version.INET6;
        return IpPrefix.valueOf(version, prefix.address().octets(), prefix.length());
    }

    private FlowRule rule(
            int table, int priority, TrafficSelector.Builder selector, TrafficTreatment treatment) {
        return DefaultFlowRule.builder()
                .forDevice(deviceId)
                .fromApp(appId)
                .forTable(table)
                .withPriority(priority)
                .withSelector(selector.build())
                .withTreatment(treatment)
                .makePermanent()
                .build();
    }
}
