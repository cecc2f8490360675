package org.onosbabel.lab.provider;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onlab.util.Tools;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowSwitch;

/**
 * Visits each switch a second after it connects, then periodically. As in stock ONOS, a change of
 * role does not bring a visit forward.
 */
final class Poller implements SwitchListener {
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(Tools.groupedThreads("onos/lab", "poller"));
    private final Map<Dpid, Future<?>> polls = new ConcurrentHashMap<>();
    private final OpenFlowController controller;
    private final Duration period;
    private final Consumer<OpenFlowSwitch> poll;

    Poller(OpenFlowController controller, Duration period, Consumer<OpenFlowSwitch> poll) {
        this.controller = controller;
        this.period = period;
        this.poll = poll;
    }

    void start() {
        controller.addListener(this);
        controller.getSwitches().forEach(sw -> switchAdded(new Dpid(sw.getId())));
    }

    void stop() {
        controller.removeListener(this);
        timer.shutdownNow();
    }

    @Override
    public void switchAdded(Dpid dpid) {
        Runnable task = () -> Switches.find(controller, Switches.deviceId(dpid)).ifPresent(poll);
        cancel(
                polls.put(
                        dpid,
                        timer.scheduleAtFixedRate(task, 1, period.toSeconds(), TimeUnit.SECONDS)));
    }

    @Override
    public void switchRemoved(Dpid dpid) {
        cancel(polls.remove(dpid));
    }

    private static void cancel(@Nullable Future<?> task) {
        if (task != null) {
            task.cancel(false);
        }
    }
}
