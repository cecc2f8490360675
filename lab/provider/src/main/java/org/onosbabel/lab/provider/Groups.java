package org.onosbabel.lab.provider;

import com.google.common.collect.ImmutableBiMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.DefaultGroup;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupOperation;
import org.projectfloodlight.openflow.protocol.OFBucket;
import org.projectfloodlight.openflow.protocol.OFGroupDescStatsEntry;
import org.projectfloodlight.openflow.protocol.OFGroupMod;
import org.projectfloodlight.openflow.protocol.OFGroupStatsEntry;
import org.projectfloodlight.openflow.protocol.OFGroupType;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;

/** Translates group operations to group-mods, and a switch's reports back to groups. */
final class Groups {
    private static final ImmutableBiMap<GroupDescription.Type, OFGroupType> TYPES =
            ImmutableBiMap.of(
                    GroupDescription.Type.ALL, OFGroupType.ALL,
                    GroupDescription.Type.SELECT, OFGroupType.SELECT,
                    GroupDescription.Type.INDIRECT, OFGroupType.INDIRECT,
                    GroupDescription.Type.FAILOVER, OFGroupType.FF);

    private Groups() {}

    static OFGroupMod encode(GroupOperation operation, long xid) {
        OFGroupType type = TYPES.get(operation.groupType());
        if (type == null) {
            throw new UntranslatableException(operation.groupType());
        }
        return start(operation)
                .setXid(xid)
                .setGroup(OFGroup.of(operation.groupId().id()))
                .setGroupType(type)
                .build();
    }

    private static OFGroupMod.Builder start(GroupOperation operation) {
        switch (operation.opType()) {
            case ADD:
                return Switches.OF13.buildGroupAdd().setBuckets(buckets(operation));
            case MODIFY:
                return Switches.OF13.buildGroupModify().setBuckets(buckets(operation));
            case DELETE:
                return Switches.OF13.buildGroupDelete();
            default:
                throw new UntranslatableException(operation.opType());
        }
    }

    private static List<OFBucket> buckets(GroupOperation operation) {
        boolean select = operation.groupType() == GroupDescription.Type.SELECT;
        // Stock ONOS sets no watch on a select bucket, so a dead port keeps its share of traffic.
        boolean watch = operation.groupType() == GroupDescription.Type.FAILOVER;
        List<OFBucket> buckets = new ArrayList<>();
        for (GroupBucket bucket : operation.buckets().buckets()) {
            PortNumber port = watch ? bucket.watchPort() : null;
            GroupId group = watch ? bucket.watchGroup() : null;
            buckets.add(
                    Switches.OF13
                            .buildBucket()
                            .setActions(Actions.encode(bucket.treatment().allInstructions()))
                            .setWeight(select ? bucket.weight() : 0)
                            .setWatchPort(port == null ? OFPort.ANY : Values.port(port))
                            .setWatchGroup(group == null ? OFGroup.ANY : OFGroup.of(group.id()))
                            .build());
        }
        return buckets;
    }

    static Group decode(
            DeviceId device, OFGroupDescStatsEntry entry, @Nullable OFGroupStatsEntry counters) {
        GroupDescription.Type type = TYPES.inverse().get(entry.getGroupType());
        if (type == null) {
            throw new UntranslatableException(entry.getGroupType());
        }
        List<GroupBucket> buckets = new ArrayList<>();
        for (OFBucket bucket : entry.getBuckets()) {
            buckets.add(bucket(type, bucket));
        }
        GroupId id = new GroupId(entry.getGroup().getGroupNumber());
        DefaultGroup group = new DefaultGroup(id, device, type, new GroupBuckets(buckets));
        if (counters != null) {
            group.setLife(counters.getDurationSec());
            group.setPackets(counters.getPacketCount().getValue());
            group.setBytes(counters.getByteCount().getValue());
            group.setReferenceCount(counters.getRefCount());
        }
        return group;
    }

    private static GroupBucket bucket(GroupDescription.Type type, OFBucket bucket) {
        TrafficTreatment.Builder builder = DefaultTrafficTreatment.builder();
        Actions.decode(bucket.getActions(), builder);
        TrafficTreatment treatment = builder.build();
        switch (type) {
            case SELECT:
                return DefaultGroupBucket.createSelectGroupBucket(
                        treatment, (short) bucket.getWeight());
            case FAILOVER:
                return DefaultGroupBucket.createFailoverGroupBucket(
                        treatment,
                        Values.port(bucket.getWatchPort()),
                        new GroupId(bucket.getWatchGroup().getGroupNumber()));
            case INDIRECT:
                return DefaultGroupBucket.createIndirectGroupBucket(treatment);
            default:
                return DefaultGroupBucket.createAllGroupBucket(treatment);
        }
    }
}
