package org.onosbabel.lab.provider;

import java.util.ArrayList;
import java.util.List;
import org.onlab.packet.VlanId;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions.GroupInstruction;
import org.onosproject.net.flow.instructions.Instructions.OutputInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModEtherInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModVlanHeaderInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModVlanIdInstruction;
import org.onosproject.net.flow.instructions.L3ModificationInstruction;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionGroup;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.action.OFActionPushVlan;
import org.projectfloodlight.openflow.protocol.action.OFActionSetField;
import org.projectfloodlight.openflow.protocol.action.OFActions;
import org.projectfloodlight.openflow.protocol.oxm.OFOxm;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmEthDst;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmEthSrc;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmVlanVid;
import org.projectfloodlight.openflow.protocol.oxm.OFOxms;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFVlanVidMatch;

/** Translates between ONOS instructions and OpenFlow 1.3 action lists. */
final class Actions {
    private static final OFActions ACTIONS = Switches.OF13.actions();
    private static final OFOxms FIELDS = Switches.OF13.oxms();
    private static final int WHOLE_PACKET = 0xffff;

    private Actions() {}

    static List<OFAction> encode(List<Instruction> instructions) {
        List<OFAction> actions = new ArrayList<>();
        for (Instruction instruction : instructions) {
            if (instruction.type() == Instruction.Type.NOACTION) {
                // As in stock ONOS, a drop cancels whatever stands beside it.
                return List.of();
            }
            actions.add(action(instruction));
        }
        return actions;
    }

    private static OFAction action(Instruction instruction) {
        switch (instruction.type()) {
            case OUTPUT:
                PortNumber port = ((OutputInstruction) instruction).port();
                return ACTIONS.output(
                        Values.port(port), port.equals(PortNumber.CONTROLLER) ? WHOLE_PACKET : 0);
            case GROUP:
                return ACTIONS.group(OFGroup.of(((GroupInstruction) instruction).groupId().id()));
            case L2MODIFICATION:
                return linkAction((L2ModificationInstruction) instruction);
            case L3MODIFICATION:
                if (((L3ModificationInstruction) instruction).subtype()
                        == L3ModificationInstruction.L3SubType.DEC_TTL) {
                    return ACTIONS.decNwTtl();
                }
                throw new UntranslatableException(instruction);
            default:
                throw new UntranslatableException(instruction);
        }
    }

    private static OFAction linkAction(L2ModificationInstruction change) {
        switch (change.subtype()) {
            case ETH_SRC:
                return ACTIONS.setField(
                        FIELDS.ethSrc(Values.mac(((ModEtherInstruction) change).mac())));
            case ETH_DST:
                return ACTIONS.setField(
                        FIELDS.ethDst(Values.mac(((ModEtherInstruction) change).mac())));
            case VLAN_ID:
                short vlan = ((ModVlanIdInstruction) change).vlanId().toShort();
                return ACTIONS.setField(FIELDS.vlanVid(OFVlanVidMatch.ofVlan(vlan)));
            case VLAN_PUSH:
                short type = ((ModVlanHeaderInstruction) change).ethernetType().toShort();
                return ACTIONS.pushVlan(EthType.of(type & 0xffff));
            case VLAN_POP:
                return ACTIONS.popVlan();
            default:
                throw new UntranslatableException(change);
        }
    }

    static void decode(List<OFAction> actions, TrafficTreatment.Builder treatment) {
        for (OFAction action : actions) {
            switch (action.getType()) {
                case OUTPUT:
                    treatment.setOutput(Values.port(((OFActionOutput) action).getPort()));
                    break;
                case GROUP:
                    treatment.group(
                            new GroupId(((OFActionGroup) action).getGroup().getGroupNumber()));
                    break;
                case DEC_NW_TTL:
                    treatment.decNwTtl();
                    break;
                case PUSH_VLAN:
                    int type = ((OFActionPushVlan) action).getEthertype().getValue();
                    treatment.pushVlan(new org.onlab.packet.EthType(type));
                    break;
                case POP_VLAN:
                    treatment.popVlan();
                    break;
                case SET_FIELD:
                    decodeSetField(((OFActionSetField) action).getField(), treatment);
                    break;
                default:
                    throw new UntranslatableException(action);
            }
        }
    }

    private static void decodeSetField(OFOxm<?> field, TrafficTreatment.Builder treatment) {
        if (field instanceof OFOxmEthSrc) {
            treatment.setEthSrc(Values.mac(((OFOxmEthSrc) field).getValue()));
        } else if (field instanceof OFOxmEthDst) {
            treatment.setEthDst(Values.mac(((OFOxmEthDst) field).getValue()));
        } else if (field instanceof OFOxmVlanVid) {
            treatment.setVlanId(VlanId.vlanId(((OFOxmVlanVid) field).getValue().getVlan()));
        } else {
            throw new UntranslatableException(field);
        }
    }
}
