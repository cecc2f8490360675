package org.onosbabel.lab.provider;

import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.TpPort;
import org.onlab.packet.VlanId;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthCriterion;
import org.onosproject.net.flow.criteria.EthTypeCriterion;
import org.onosproject.net.flow.criteria.IPCriterion;
import org.onosproject.net.flow.criteria.IPProtocolCriterion;
import org.onosproject.net.flow.criteria.Icmpv6TypeCriterion;
import org.onosproject.net.flow.criteria.MetadataCriterion;
import org.onosproject.net.flow.criteria.PortCriterion;
import org.onosproject.net.flow.criteria.UdpPortCriterion;
import org.onosproject.net.flow.criteria.VlanIdCriterion;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPAddress;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IPv6Address;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.Masked;
import org.projectfloodlight.openflow.types.OFMetadata;
import org.projectfloodlight.openflow.types.OFValueType;
import org.projectfloodlight.openflow.types.OFVlanVidMatch;
import org.projectfloodlight.openflow.types.TransportPort;
import org.projectfloodlight.openflow.types.U8;

/** Translates between ONOS selectors and OpenFlow 1.3 matches. */
final class Matches {
    private Matches() {}

    static Match encode(TrafficSelector selector) {
        Match.Builder match = Switches.OF13.buildMatch();
        for (Criterion criterion : selector.criteria()) {
            add(match, criterion);
        }
        return match.build();
    }

    private static void add(Match.Builder match, Criterion criterion) {
        switch (criterion.type()) {
            case IN_PORT:
                match.setExact(MatchField.IN_PORT, Values.port(((PortCriterion) criterion).port()));
                break;
            case METADATA:
                match.setExact(
                        MatchField.METADATA,
                        OFMetadata.ofRaw(((MetadataCriterion) criterion).metadata()));
                break;
            case ETH_DST:
                match.setExact(MatchField.ETH_DST, Values.mac(((EthCriterion) criterion).mac()));
                break;
            case ETH_SRC:
                match.setExact(MatchField.ETH_SRC, Values.mac(((EthCriterion) criterion).mac()));
                break;
            case ETH_TYPE:
                match.setExact(
                        MatchField.ETH_TYPE,
                        EthType.of(((EthTypeCriterion) criterion).ethType().toShort() & 0xffff));
                break;
            case VLAN_VID:
                addVlan(match, ((VlanIdCriterion) criterion).vlanId());
                break;
            case IP_PROTO:
                match.setExact(
                        MatchField.IP_PROTO,
                        IpProtocol.of(((IPProtocolCriterion) criterion).protocol()));
                break;
            case IPV4_SRC:
                addIpv4(match, MatchField.IPV4_SRC, ((IPCriterion) criterion).ip());
                break;
            case IPV4_DST:
                addIpv4(match, MatchField.IPV4_DST, ((IPCriterion) criterion).ip());
                break;
            case IPV6_SRC:
                addIpv6(match, MatchField.IPV6_SRC, ((IPCriterion) criterion).ip());
                break;
            case IPV6_DST:
                addIpv6(match, MatchField.IPV6_DST, ((IPCriterion) criterion).ip());
                break;
            case UDP_SRC:
                match.setExact(MatchField.UDP_SRC, udpPort(criterion));
                break;
            case UDP_DST:
                match.setExact(MatchField.UDP_DST, udpPort(criterion));
                break;
            case ICMPV6_TYPE:
                match.setExact(
                        MatchField.ICMPV6_TYPE,
                        U8.of(((Icmpv6TypeCriterion) criterion).icmpv6Type()));
                break;
            default:
                throw new UntranslatableException(criterion);
        }
    }

    private static TransportPort udpPort(Criterion criterion) {
        return TransportPort.of(((UdpPortCriterion) criterion).udpPort().toInt());
    }

    private static void addVlan(Match.Builder match, VlanId vlan) {
        if (vlan.equals(VlanId.ANY)) {
            match.setMasked(MatchField.VLAN_VID, OFVlanVidMatch.PRESENT, OFVlanVidMatch.PRESENT);
        } else if (vlan.equals(VlanId.NONE)) {
            match.setExact(MatchField.VLAN_VID, OFVlanVidMatch.NONE);
        } else {
            match.setExact(MatchField.VLAN_VID, OFVlanVidMatch.ofVlan(vlan.toShort()));
        }
    }

    private static void addIpv4(
            Match.Builder match, MatchField<IPv4Address> field, IpPrefix prefix) {
        IPv4Address address = IPv4Address.of(prefix.address().toOctets());
        if (prefix.prefixLength() == IpPrefix.MAX_INET_MASK_LENGTH) {
            match.setExact(field, address);
        } else {
            match.setMasked(field, address, IPv4Address.ofCidrMaskLength(prefix.prefixLength()));
        }
    }

    private static void addIpv6(
            Match.Builder match, MatchField<IPv6Address> field, IpPrefix prefix) {
        IPv6Address address = IPv6Address.of(prefix.address().toOctets());
        if (prefix.prefixLength() == IpPrefix.MAX_INET6_MASK_LENGTH) {
            match.setExact(field, address);
        } else {
            match.setMasked(field, address, IPv6Address.ofCidrMaskLength(prefix.prefixLength()));
        }
    }

    static TrafficSelector decode(Match match) {
        TrafficSelector.Builder selector = DefaultTrafficSelector.builder();
        for (MatchField<?> field : match.getMatchFields()) {
            selector.add(criterion(match, field));
        }
        return selector.build();
    }

    private static Criterion criterion(Match match, MatchField<?> field) {
        switch (field.id) {
            case IN_PORT:
                return Criteria.matchInPort(Values.port(exact(match, MatchField.IN_PORT)));
            case METADATA:
                return Criteria.matchMetadata(
                        exact(match, MatchField.METADATA).getValue().getValue());
            case ETH_DST:
                return Criteria.matchEthDst(Values.mac(exact(match, MatchField.ETH_DST)));
            case ETH_SRC:
                return Criteria.matchEthSrc(Values.mac(exact(match, MatchField.ETH_SRC)));
            case ETH_TYPE:
                return Criteria.matchEthType(exact(match, MatchField.ETH_TYPE).getValue());
            case VLAN_VID:
                return Criteria.matchVlanId(vlan(match));
            case IP_PROTO:
                return Criteria.matchIPProtocol(
                        exact(match, MatchField.IP_PROTO).getIpProtocolNumber());
            case IPV4_SRC:
                return Criteria.matchIPSrc(prefix(match, MatchField.IPV4_SRC));
            case IPV4_DST:
                return Criteria.matchIPDst(prefix(match, MatchField.IPV4_DST));
            case IPV6_SRC:
                return Criteria.matchIPv6Src(prefix(match, MatchField.IPV6_SRC));
            case IPV6_DST:
                return Criteria.matchIPv6Dst(prefix(match, MatchField.IPV6_DST));
            case UDP_SRC:
                return Criteria.matchUdpSrc(
                        TpPort.tpPort(exact(match, MatchField.UDP_SRC).getPort()));
            case UDP_DST:
                return Criteria.matchUdpDst(
                        TpPort.tpPort(exact(match, MatchField.UDP_DST).getPort()));
            case ICMPV6_TYPE:
                return Criteria.matchIcmpv6Type(exact(match, MatchField.ICMPV6_TYPE).getValue());
            default:
                throw new UntranslatableException(field.getName());
        }
    }

    private static <V extends OFValueType<V>> V exact(Match match, MatchField<V> field) {
        if (!match.isExact(field)) {
            throw new UntranslatableException("a mask on " + field.getName());
        }
        return match.get(field);
    }

    private static VlanId vlan(Match match) {
        Masked<OFVlanVidMatch> anyTag = Masked.of(OFVlanVidMatch.PRESENT, OFVlanVidMatch.PRESENT);
        if (match.isPartiallyMasked(MatchField.VLAN_VID)
                && match.getMasked(MatchField.VLAN_VID).equals(anyTag)) {
            return VlanId.ANY;
        }
        OFVlanVidMatch vid = exact(match, MatchField.VLAN_VID);
        return vid.isPresentBitSet() ? VlanId.vlanId(vid.getVlan()) : VlanId.NONE;
    }

    private static <A extends IPAddress<A>> IpPrefix prefix(Match match, MatchField<A> field) {
        if (match.isExact(field)) {
            return address(match.get(field)).toIpPrefix();
        }
        Masked<A> masked = match.getMasked(field);
        if (!masked.getMask().isCidrMask()) {
            throw new UntranslatableException(masked);
        }
        return IpPrefix.valueOf(address(masked.getValue()), masked.getMask().asCidrMaskLength());
    }

    private static IpAddress address(IPAddress<?> address) {
        boolean ipv4 = address instanceof IPv4Address;
        return IpAddress.valueOf(
                ipv4 ? IpAddress.Version.INET : IpAddress.Version.INET6, address.getBytes());
    }
}
