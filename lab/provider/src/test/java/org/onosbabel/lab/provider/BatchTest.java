package org.onosbabel.lab.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onosbabel.lab.provider.Fixtures.DEVICE;
import static org.onosbabel.lab.provider.Fixtures.bytes;
import static org.onosbabel.lab.provider.Fixtures.rule;
import static org.onosbabel.lab.provider.Fixtures.selector;
import static org.onosbabel.lab.provider.Fixtures.treatment;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchEntry;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchEntry.FlowRuleOperation;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchOperation;
import org.projectfloodlight.openflow.protocol.OFBadRequestCode;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFlowModFailedCode;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFType;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.types.OFErrorCauseData;

class BatchTest {
    private static final FlowRule FIRST = rule(selector().matchMetadata(1), treatment().punt());
    private static final FlowRule SECOND = rule(selector().matchMetadata(2), treatment().punt());

    private static Batch batch(FlowRule... rules) {
        List<FlowRuleBatchEntry> entries =
                Stream.of(rules)
                        .map(rule -> new FlowRuleBatchEntry(FlowRuleOperation.ADD, rule))
                        .collect(Collectors.toList());
        return new Batch(new FlowRuleBatchOperation(entries, DEVICE, 42));
    }

    private static OFErrorCauseData quote(FlowRule rule, int length) {
        byte[] flowMod = bytes(Flows.encode(FlowRuleOperation.ADD, rule, 42));
        return OFErrorCauseData.of(Arrays.copyOf(flowMod, length), OFVersion.OF_13);
    }

    private static OFErrorMsg tableFull(OFErrorCauseData data) {
        return Switches.OF13
                .errorMsgs()
                .buildFlowModFailedErrorMsg()
                .setCode(OFFlowModFailedCode.TABLE_FULL)
                .setData(data)
                .build();
    }

    @Test
    void sendsTheRulesAndThenABarrierUnderTheBatchId() {
        Batch batch = batch(FIRST, SECOND);

        assertThat(batch.messages())
                .extracting(OFMessage::getType)
                .containsExactly(OFType.FLOW_MOD, OFType.FLOW_MOD, OFType.BARRIER_REQUEST);
        assertThat(batch.messages()).extracting(OFMessage::getXid).containsOnly(42L);
        assertThat(batch.answered().isSuccess()).isTrue();
    }

    @Test
    void anErrorFailsOnlyTheRuleThatItQuotes() {
        Batch batch = batch(FIRST, SECOND);

        batch.onError(tableFull(quote(SECOND, 64)));

        assertThat(batch.answered().isSuccess()).isFalse();
        assertThat(batch.answered().failedItems()).containsExactly(SECOND);
    }

    @Test
    void aRuleThatIsQuotedWholeIsReadBackFromTheQuote() {
        Batch batch = batch(FIRST, SECOND);
        int length = bytes(Flows.encode(FlowRuleOperation.ADD, SECOND, 42)).length;

        batch.onError(tableFull(quote(SECOND, length)));

        assertThat(batch.answered().failedItems())
                .singleElement()
                .isNotSameAs(SECOND)
                .extracting(FlowRule::id)
                .isEqualTo(SECOND.id());
    }

    @Test
    void errorsThatStockOnosOverlooksFailNothing() {
        Batch batch = batch(FIRST);

        batch.onError(tableFull(quote(FIRST, 55)));
        batch.onError(
                Switches.OF13
                        .errorMsgs()
                        .buildBadRequestErrorMsg()
                        .setCode(OFBadRequestCode.IS_SLAVE)
                        .setData(quote(FIRST, 64))
                        .build());

        assertThat(batch.answered().isSuccess()).isTrue();
    }

    @Test
    void anUntranslatableRuleFailsAndTheOthersAreSent() {
        FlowRule queued = rule(selector(), treatment().setQueue(1));

        Batch batch = batch(FIRST, queued);

        assertThat(batch.messages()).hasSize(2);
        assertThat(batch.answered().failedItems()).containsExactly(queued);
    }

    @Test
    void everyRuleFailsWithoutAnAnswer() {
        assertThat(batch(FIRST, SECOND).unanswered().failedItems())
                .containsExactlyInAnyOrder(FIRST, SECOND);
    }
}
