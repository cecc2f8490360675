package org.onosbabel.lab.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.onosbabel.lab.provider.Fixtures.DEVICE;
import static org.onosbabel.lab.provider.Fixtures.MAC;
import static org.onosbabel.lab.provider.Fixtures.PORT;
import static org.onosbabel.lab.provider.Fixtures.overTheWire;
import static org.onosbabel.lab.provider.Fixtures.treatment;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupOperation;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFBucket;
import org.projectfloodlight.openflow.protocol.OFGroupMod;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.U64;

class GroupsTest {
    private static final GroupId ID = new GroupId(5);
    private static final TrafficTreatment OUT = treatment().setEthDst(MAC).setOutput(PORT).build();
    private static final GroupBucket WATCHED =
            DefaultGroupBucket.createFailoverGroupBucket(OUT, PORT, null);

    private static OFGroupMod add(GroupDescription.Type type, GroupBucket bucket)
            throws OFParseError {
        GroupOperation operation =
                GroupOperation.createAddGroupOperation(ID, type, new GroupBuckets(List.of(bucket)));
        return overTheWire(Groups.encode(operation, 1), OFGroupMod.class);
    }

    private static Group polled(OFGroupMod mod) {
        return Groups.decode(
                DEVICE,
                Switches.OF13
                        .buildGroupDescStatsEntry()
                        .setGroup(mod.getGroup())
                        .setGroupType(mod.getGroupType())
                        .setBuckets(mod.getBuckets())
                        .build(),
                Switches.OF13
                        .buildGroupStatsEntry()
                        .setGroup(mod.getGroup())
                        .setPacketCount(U64.of(8))
                        .build());
    }

    @Test
    void aFailoverGroupComesBackWithItsWatchPort() throws OFParseError {
        Group group = polled(add(GroupDescription.Type.FAILOVER, WATCHED));

        assertThat(group.id()).isEqualTo(ID);
        assertThat(group.type()).isEqualTo(GroupDescription.Type.FAILOVER);
        assertThat(group.packets()).isEqualTo(8);
        assertThat(group.buckets().buckets())
                .extracting(GroupBucket::treatment)
                .containsExactly(OUT);
        assertThat(group.buckets().buckets())
                .extracting(GroupBucket::watchPort)
                .containsExactly(PORT);
    }

    @Test
    void aSelectGroupComesBackWithItsWeight() throws OFParseError {
        Group group =
                polled(
                        add(
                                GroupDescription.Type.SELECT,
                                DefaultGroupBucket.createSelectGroupBucket(OUT, (short) 3)));

        assertThat(group.type()).isEqualTo(GroupDescription.Type.SELECT);
        assertThat(group.buckets().buckets())
                .extracting(GroupBucket::weight)
                .containsExactly((short) 3);
    }

    @Test
    void aSelectBucketNeverWatchesAPort() throws OFParseError {
        assertThat(add(GroupDescription.Type.SELECT, WATCHED).getBuckets())
                .extracting(OFBucket::getWatchPort)
                .containsExactly(OFPort.ANY);
    }

    @Test
    void refusesATypeThatOpenFlowLacks() {
        assertThatThrownBy(() -> add(GroupDescription.Type.CLONE, WATCHED))
                .isInstanceOf(UntranslatableException.class);
    }
}
