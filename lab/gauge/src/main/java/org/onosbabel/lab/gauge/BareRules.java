package org.onosbabel.lab.gauge;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.onlab.packet.Ethernet;
import org.onlab.packet.Ip6Prefix;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleOperationsContext;
import org.onosproject.net.flow.FlowRuleService;

/** The floor: rules like the application's, made beforehand and given to ONOS in one batch. */
final class BareRules {
    private final FlowRuleService service;
    private final ApplicationId appId;
    private final Random random = new Random(1);

    BareRules(FlowRuleService service, ApplicationId appId) {
        this.service = service;
        this.appId = appId;
    }

    /** Nanoseconds until the switch has confirmed them. They are then removed. */
    long time(DeviceId device, int count) {
        Set<FlowRule> rules = new HashSet<>();
        while (rules.size() < count) {
            rules.add(route(device));
        }
        long start = System.nanoTime();
        apply(rules, FlowRuleOperation.Type.ADD);
        long time = System.nanoTime() - start;
        apply(rules, FlowRuleOperation.Type.REMOVE);
        return time;
    }

    private FlowRule route(DeviceId device) {
        byte[] address =
                ByteBuffer.allocate(16)
                        .putInt(0x20010db8)
                        .putInt(random.nextInt() | Integer.MIN_VALUE)
                        .array();
        return DefaultFlowRule.builder()
                .forDevice(device)
                .fromApp(appId)
                .forTable(1)
                .withPriority(100 + 129 * 64)
                .withSelector(
                        DefaultTrafficSelector.builder()
                                .matchEthType(Ethernet.TYPE_IPV6)
                                .matchIPv6Dst(Ip6Prefix.valueOf(address, 64))
                                .build())
                .withTreatment(
                        DefaultTrafficTreatment.builder()
                                .writeMetadata(1, -1L)
                                .transition(2)
                                .build())
                .makePermanent()
                .build();
    }

    private void apply(Set<FlowRule> rules, FlowRuleOperation.Type type) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        FlowRuleOperations.Builder batch = FlowRuleOperations.builder();
        rules.forEach(rule -> batch.operation(new FlowRuleOperation(rule, type)));
        service.apply(
                batch.build(
                        new FlowRuleOperationsContext() {
                            @Override
                            public void onSuccess(FlowRuleOperations all) {
                                done.complete(true);
                            }

                            @Override
                            public void onError(FlowRuleOperations failed) {
                                done.completeExceptionally(new IllegalStateException("refused"));
                            }
                        }));
        done.orTimeout(1, TimeUnit.MINUTES).join();
    }
}
