package org.onosbabel.lab.provider;

import com.google.common.base.Enums;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instructions.MetadataInstruction;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchEntry.FlowRuleOperation;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowModFlags;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowRemovedReason;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionGotoTable;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionWriteActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionWriteMetadata;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructions;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

/** Translates flow rules to flow-mods, and a switch's reports back to flow entries. */
final class Flows {
    private static final OFInstructions INSTRUCTIONS = Switches.OF13.instructions();

    private Flows() {}

    static OFFlowMod encode(FlowRuleOperation operation, FlowRule rule, long xid) {
        if (!(rule.table() instanceof IndexTableId)) {
            throw new UntranslatableException(rule.table());
        }
        // No idle timeout: ONOS expires idle rules itself, from the statistics.
        return start(operation, rule.treatment())
                .setXid(xid)
                .setCookie(U64.of(rule.id().value()))
                .setTableId(TableId.of(((IndexTableId) rule.table()).id()))
                .setPriority(rule.priority())
                .setMatch(Matches.encode(rule.selector()))
                .setHardTimeout(rule.hardTimeout())
                .setBufferId(OFBufferId.NO_BUFFER)
                .setFlags(Set.of(OFFlowModFlags.SEND_FLOW_REM))
                .build();
    }

    private static OFFlowMod.Builder start(
            FlowRuleOperation operation, TrafficTreatment treatment) {
        switch (operation) {
            case ADD:
                return Switches.OF13.buildFlowAdd().setInstructions(instructions(treatment));
            case MODIFY:
                // Not strict, as in stock ONOS: it also rewrites every more specific rule.
                return Switches.OF13.buildFlowModify().setInstructions(instructions(treatment));
            case REMOVE:
                return Switches.OF13.buildFlowDeleteStrict();
            default:
                throw new UntranslatableException(operation);
        }
    }

    private static List<OFInstruction> instructions(TrafficTreatment treatment) {
        if (treatment.metered() != null || treatment.statTrigger() != null) {
            throw new UntranslatableException(treatment);
        }
        List<OFInstruction> instructions = new ArrayList<>();
        if (treatment.clearedDeferred()) {
            instructions.add(INSTRUCTIONS.clearActions());
        }
        List<OFAction> immediate = Actions.encode(treatment.immediate());
        if (!immediate.isEmpty()) {
            instructions.add(INSTRUCTIONS.applyActions(immediate));
        }
        List<OFAction> deferred = Actions.encode(treatment.deferred());
        if (!deferred.isEmpty()) {
            instructions.add(INSTRUCTIONS.writeActions(deferred));
        }
        if (treatment.tableTransition() != null) {
            instructions.add(
                    INSTRUCTIONS.gotoTable(TableId.of(treatment.tableTransition().tableId())));
        }
        MetadataInstruction metadata = treatment.writeMetadata();
        if (metadata != null) {
            instructions.add(
                    INSTRUCTIONS.writeMetadata(
                            U64.of(metadata.metadata()), U64.of(metadata.metadataMask())));
        }
        return instructions;
    }

    static FlowEntry decode(DeviceId device, OFFlowStatsEntry entry) {
        FlowRule rule =
                DefaultFlowRule.builder()
                        .forDevice(device)
                        .forTable(entry.getTableId().getValue())
                        .withCookie(entry.getCookie().getValue())
                        .withPriority(entry.getPriority())
                        .withSelector(Matches.decode(entry.getMatch()))
                        .withTreatment(treatment(entry.getInstructions()))
                        .withIdleTimeout(entry.getIdleTimeout())
                        .build();
        return new DefaultFlowEntry(
                rule,
                FlowEntry.FlowEntryState.ADDED,
                entry.getDurationSec(),
                entry.getPacketCount().getValue(),
                entry.getByteCount().getValue());
    }

    static FlowEntry decode(DeviceId device, OFFlowMod refused) {
        FlowRule rule =
                DefaultFlowRule.builder()
                        .forDevice(device)
                        .forTable(refused.getTableId().getValue())
                        .withCookie(refused.getCookie().getValue())
                        .withPriority(refused.getPriority())
                        .withSelector(Matches.decode(refused.getMatch()))
                        .withTreatment(treatment(refused.getInstructions()))
                        .withIdleTimeout(refused.getIdleTimeout())
                        .build();
        return new DefaultFlowEntry(rule, FlowEntry.FlowEntryState.FAILED, 0, 0, 0);
    }

    static FlowEntry decode(DeviceId device, OFFlowRemoved removed) {
        FlowRule rule =
                DefaultFlowRule.builder()
                        .forDevice(device)
                        .forTable(removed.getTableId().getValue())
                        .withCookie(removed.getCookie().getValue())
                        .withPriority(removed.getPriority())
                        .withSelector(Matches.decode(removed.getMatch()))
                        .withIdleTimeout(removed.getIdleTimeout())
                        .withReason(reason(removed.getReason()))
                        .build();
        return new DefaultFlowEntry(
                rule,
                FlowEntry.FlowEntryState.REMOVED,
                removed.getDurationSec(),
                removed.getPacketCount().getValue(),
                removed.getByteCount().getValue());
    }

    private static FlowRule.FlowRemoveReason reason(OFFlowRemovedReason reason) {
        return Enums.getIfPresent(FlowRule.FlowRemoveReason.class, reason.name())
                .or(FlowRule.FlowRemoveReason.NO_REASON);
    }

    private static TrafficTreatment treatment(List<OFInstruction> instructions) {
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        for (OFInstruction instruction : instructions) {
            switch (instruction.getType()) {
                case CLEAR_ACTIONS:
                    treatment.wipeDeferred();
                    break;
                case APPLY_ACTIONS:
                    Actions.decode(
                            ((OFInstructionApplyActions) instruction).getActions(),
                            treatment.immediate());
                    break;
                case WRITE_ACTIONS:
                    Actions.decode(
                            ((OFInstructionWriteActions) instruction).getActions(),
                            treatment.deferred());
                    break;
                case WRITE_METADATA:
                    OFInstructionWriteMetadata write = (OFInstructionWriteMetadata) instruction;
                    treatment.writeMetadata(
                            write.getMetadata().getValue(), write.getMetadataMask().getValue());
                    break;
                case GOTO_TABLE:
                    treatment.transition(
                            (int) ((OFInstructionGotoTable) instruction).getTableId().getValue());
                    break;
                default:
                    throw new UntranslatableException(instruction);
            }
        }
        return treatment.build();
    }
}
