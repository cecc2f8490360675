package org.onosbabel.lab.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.onosbabel.lab.provider.Fixtures.DEVICE;
import static org.onosbabel.lab.provider.Fixtures.MAC;
import static org.onosbabel.lab.provider.Fixtures.PORT;
import static org.onosbabel.lab.provider.Fixtures.overTheWire;
import static org.onosbabel.lab.provider.Fixtures.rule;
import static org.onosbabel.lab.provider.Fixtures.selector;
import static org.onosbabel.lab.provider.Fixtures.treatment;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.TpPort;
import org.onlab.packet.VlanId;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchEntry.FlowRuleOperation;
import org.onosproject.net.meter.MeterId;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowModCommand;
import org.projectfloodlight.openflow.protocol.OFFlowRemovedReason;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IPv6Address;
import org.projectfloodlight.openflow.types.Masked;
import org.projectfloodlight.openflow.types.OFMetadata;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

class FlowsTest {
    private static TrafficSelector.Builder ipv4() {
        return selector().matchEthType(Ethernet.TYPE_IPV4);
    }

    private static TrafficSelector.Builder ipv6() {
        return selector().matchEthType(Ethernet.TYPE_IPV6);
    }

    private static IpPrefix prefix(String text) {
        return IpPrefix.valueOf(text);
    }

    private static OFFlowMod add(FlowRule rule) {
        return Flows.encode(FlowRuleOperation.ADD, rule, 9);
    }

    /** What ONOS hears from a switch that holds exactly this flow-mod. */
    private static FlowEntry polled(OFFlowMod mod) throws OFParseError {
        OFFlowMod received = overTheWire(mod, OFFlowMod.class);
        OFFlowStatsEntry entry =
                Switches.OF13
                        .buildFlowStatsEntry()
                        .setCookie(received.getCookie())
                        .setTableId(received.getTableId())
                        .setPriority(received.getPriority())
                        .setMatch(received.getMatch())
                        .setInstructions(received.getInstructions())
                        .setPacketCount(U64.of(5))
                        .setByteCount(U64.of(500))
                        .build();
        return Flows.decode(DEVICE, entry);
    }

    static Stream<FlowRule> rules() {
        VlanId vlan = VlanId.vlanId((short) 100);
        return Stream.of(
                rule(selector(), treatment()),
                rule(selector(), treatment().drop()),
                rule(selector(), treatment().wipeDeferred()),
                rule(
                        selector().matchInPort(PORT).matchEthDst(MAC).matchEthSrc(MAC),
                        treatment().transition(2)),
                rule(selector().matchEthType(Ethernet.TYPE_ARP), treatment().wipeDeferred().punt()),
                rule(
                        ipv6().matchIPProtocol((byte) 17)
                                .matchUdpSrc(TpPort.tpPort(65_535))
                                .matchUdpDst(TpPort.tpPort(6696)),
                        treatment().punt()),
                rule(
                        ipv6().matchIPProtocol((byte) 58).matchIcmpv6Type((byte) 135),
                        treatment().punt()),
                rule(
                        ipv6().matchIPv6Dst(prefix("2001:db8:8000::/33"))
                                .matchIPv6Src(prefix("2001:db8::1/128")),
                        treatment().writeMetadata(7, -1).transition(2)),
                rule(
                        ipv6().matchIPv6Dst(prefix("2001:db8::1/128"))
                                .matchIPv6Src(prefix("2001:db8::/127")),
                        treatment()),
                rule(
                        ipv4().matchIPDst(prefix("192.0.2.128/25"))
                                .matchIPSrc(prefix("198.51.100.1/32")),
                        treatment().writeMetadata(1, 0xff).transition(2)),
                rule(
                        ipv4().matchIPDst(prefix("192.0.2.1/32"))
                                .matchIPSrc(prefix("198.51.100.0/31")),
                        treatment()),
                rule(
                        ipv6().matchMetadata(Long.MIN_VALUE),
                        treatment()
                                .decNwTtl()
                                .setEthSrc(MAC)
                                .setEthDst(MacAddress.BROADCAST)
                                .setOutput(PortNumber.IN_PORT)),
                rule(
                        selector().matchInPort(PortNumber.LOCAL),
                        treatment().deferred().setOutput(PORT)),
                rule(selector().matchVlanId(vlan), treatment().popVlan().group(new GroupId(4))),
                rule(selector().matchVlanId(VlanId.ANY), treatment().setVlanId(vlan)),
                rule(
                        selector().matchVlanId(VlanId.NONE),
                        treatment().pushVlan().setVlanId(vlan).setOutput(PORT)));
    }

    @ParameterizedTest
    @MethodSource("rules")
    void aPolledRuleIsExactlyTheRuleThatWasSent(FlowRule rule) throws OFParseError {
        FlowEntry entry = polled(add(rule));

        // Anything less, and ONOS removes and adds the rule again at every poll.
        assertThat(rule.exactMatch(entry)).as("%s", entry).isTrue();
        assertThat(entry.state()).isEqualTo(FlowEntry.FlowEntryState.ADDED);
        assertThat(entry.packets()).isEqualTo(5);
        assertThat(entry.bytes()).isEqualTo(500);
    }

    @Test
    void prefixesAreMaskedUnlessTheyAreHosts() {
        Match match =
                add(rule(
                                ipv6().matchIPv6Dst(prefix("2001:db8::/33"))
                                        .matchIPv6Src(prefix("2001:db8::1/128")),
                                treatment()))
                        .getMatch();

        assertThat(match.getMasked(MatchField.IPV6_DST))
                .isEqualTo(
                        Masked.of(
                                IPv6Address.of("2001:db8::"), IPv6Address.of("ffff:ffff:8000::")));
        assertThat(match.isExact(MatchField.IPV6_SRC)).isTrue();
        assertThat(match.get(MatchField.IPV6_SRC)).isEqualTo(IPv6Address.of("2001:db8::1"));
    }

    @Test
    void aPuntAsksForTheWholePacket() {
        OFAction punt = Switches.OF13.actions().output(OFPort.CONTROLLER, 0xffff);

        assertThat(add(rule(selector(), treatment().punt())).getInstructions())
                .containsExactly(Switches.OF13.instructions().applyActions(List.of(punt)));
    }

    @Test
    void aZeroLengthPrefixComesBackAsAnotherRule() throws OFParseError {
        FlowRule rule = rule(ipv6().matchIPv6Dst(prefix("::/0")), treatment());

        assertThat(polled(add(rule)).selector()).isEqualTo(ipv6().build());
    }

    @Test
    void aRemovalIsStrictAndIgnoresTheTreatment() {
        FlowRule rule = rule(ipv4(), treatment().setQueue(1));

        OFFlowMod mod = Flows.encode(FlowRuleOperation.REMOVE, rule, 9);

        assertThat(mod.getCommand()).isEqualTo(OFFlowModCommand.DELETE_STRICT);
        assertThat(mod.getPriority()).isEqualTo(rule.priority());
        assertThat(mod.getTableId()).isEqualTo(TableId.of(1));
    }

    @Test
    void aRemovalReportNamesTheRuleAndTheReason() {
        FlowRule rule = rule(ipv4(), treatment().punt());
        OFFlowMod mod = add(rule);

        FlowEntry entry =
                Flows.decode(
                        DEVICE,
                        Switches.OF13
                                .buildFlowRemoved()
                                .setCookie(mod.getCookie())
                                .setTableId(mod.getTableId())
                                .setPriority(mod.getPriority())
                                .setMatch(mod.getMatch())
                                .setReason(OFFlowRemovedReason.HARD_TIMEOUT)
                                .build());

        assertThat(entry.id()).isEqualTo(rule.id());
        assertThat(entry.selector()).isEqualTo(rule.selector());
        assertThat(entry.reason()).isEqualTo(FlowRule.FlowRemoveReason.HARD_TIMEOUT);
    }

    static Stream<FlowRule> untranslatable() {
        return Stream.of(
                rule(ipv4().matchIPDscp((byte) 1), treatment()),
                rule(ipv4(), treatment().setIpDst(IpAddress.valueOf("192.0.2.1"))),
                rule(ipv4(), treatment().pushMpls()),
                rule(ipv4(), treatment().setQueue(1)),
                rule(ipv4(), treatment().meter(MeterId.meterId(1))));
    }

    @ParameterizedTest
    @MethodSource("untranslatable")
    void refusesARuleItCannotSendWhole(FlowRule rule) {
        assertThatThrownBy(() -> add(rule)).isInstanceOf(UntranslatableException.class);
    }

    @Test
    void refusesToReadAMaskAsAnExactMatchOrAPrefix() {
        Match metadata =
                Switches.OF13
                        .buildMatch()
                        .setMasked(MatchField.METADATA, OFMetadata.ofRaw(1), OFMetadata.ofRaw(3))
                        .build();
        Match holes =
                Switches.OF13
                        .buildMatch()
                        .setExact(MatchField.ETH_TYPE, EthType.IPv4)
                        .setMasked(
                                MatchField.IPV4_DST,
                                IPv4Address.of("192.0.2.0"),
                                IPv4Address.of("255.0.255.0"))
                        .build();

        assertThatThrownBy(() -> Matches.decode(metadata))
                .isInstanceOf(UntranslatableException.class);
        assertThatThrownBy(() -> Matches.decode(holes)).isInstanceOf(UntranslatableException.class);
    }
}
