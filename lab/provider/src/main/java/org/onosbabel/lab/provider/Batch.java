package org.onosbabel.lab.provider;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.onosproject.net.flow.CompletedBatchOperation;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchEntry;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchOperation;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFErrorType;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A batch of flow-mods, from its translation until the switch answers the barrier behind it. */
final class Batch {
    private static final Logger LOG = LoggerFactory.getLogger(Batch.class);

    /** Stock ONOS lets a batch succeed despite an error of any other type. */
    private static final Set<OFErrorType> FAILURES =
            Set.of(
                    OFErrorType.BAD_ACTION,
                    OFErrorType.BAD_INSTRUCTION,
                    OFErrorType.BAD_MATCH,
                    OFErrorType.FLOW_MOD_FAILED);

    private static final int COOKIE_OFFSET = 8;
    private static final int SHORTEST_FLOW_MOD = 56;

    private final FlowRuleBatchOperation operation;
    private final Map<Long, FlowRule> rulesByCookie = new HashMap<>();
    private final Set<FlowRule> failed = ConcurrentHashMap.newKeySet();
    private final List<OFMessage> messages;

    Batch(FlowRuleBatchOperation operation) {
        this.operation = operation;
        // A hash set, because stock ONOS keeps no order within a batch.
        Set<OFMessage> flowMods = new HashSet<>();
        for (FlowRuleBatchEntry entry : operation.getOperations()) {
            FlowRule rule = entry.target();
            rulesByCookie.put(rule.id().value(), rule);
            try {
                flowMods.add(Flows.encode(entry.operator(), rule, operation.id()));
            } catch (UntranslatableException | IllegalArgumentException e) {
                LOG.warn("Refused {}: {}", rule, e.getMessage());
                failed.add(rule);
            }
        }
        messages = new ArrayList<>(flowMods);
        messages.add(Switches.OF13.buildBarrierRequest().setXid(operation.id()).build());
    }

    List<OFMessage> messages() {
        return messages;
    }

    /**
     * Fails the rule that an error quotes. As in stock ONOS, a rule that is quoted whole is read
     * back from the quote, so the application is not handed the object that it gave.
     */
    void onError(OFErrorMsg error) {
        if (!FAILURES.contains(error.getErrType())) {
            return;
        }
        ByteBuffer quoted = ByteBuffer.wrap(error.getData().getData());
        OFMessage whole = error.getData().getParsedMessage().orNull();
        if (whole instanceof OFFlowMod) {
            failed.add(Flows.decode(operation.deviceId(), (OFFlowMod) whole));
        } else if (quoted.limit() >= SHORTEST_FLOW_MOD) {
            FlowRule rule = rulesByCookie.get(quoted.getLong(COOKIE_OFFSET));
            if (rule != null) {
                failed.add(rule);
            }
        }
    }

    CompletedBatchOperation answered() {
        return new CompletedBatchOperation(
                failed.isEmpty(), Set.copyOf(failed), operation.deviceId());
    }

    CompletedBatchOperation unanswered() {
        return new CompletedBatchOperation(
                false, Set.copyOf(rulesByCookie.values()), operation.deviceId());
    }
}
