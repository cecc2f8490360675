package org.onosbabel.app;

import java.util.Random;
import java.util.concurrent.CountDownLatch;
import org.onlab.util.Tools;
import org.onosbabel.app.config.Ports;
import org.onosbabel.app.config.SwitchConfig;
import org.onosbabel.app.pipeline.Rules;
import org.onosbabel.app.router.Intake;
import org.onosbabel.app.router.Router;
import org.onosbabel.app.router.RouterCounter;
import org.onosbabel.app.router.RouterLog;
import org.onosbabel.protocol.Timers;
import org.onosbabel.protocol.speaker.Speaker;
import org.onosbabel.protocol.speaker.SpeakerCounter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A router on its own thread, as the rest of the application sees it. */
final class RunningRouter {
    private static final Logger LOG = LoggerFactory.getLogger(RunningRouter.class);

    final SwitchConfig config;
    final Intake intake;

    private final EventLoop loop;
    private final Router router;
    private final RouterMetrics metrics;
    private boolean connected;

    RunningRouter(Services onos, SwitchConfig config) {
        this.config = config;
        SeqnoLease lease = new SeqnoLease(onos.storage, config.routerId);
        Timers timers = new Timers();
        RouterLog log = new RouterLog(config.deviceId, timers);
        loop =
                new EventLoop(
                        Tools.groupedThreads("onos/babel", config.deviceId.toString(), LOG),
                        timers,
                        log::error);
        router =
                new Router(
                        new Rules(onos.appId, config),
                        new OnosDatapath(onos, config.deviceId, loop),
                        timers,
                        log,
                        effects ->
                                new Speaker(
                                        config.routerId,
                                        lease.first(),
                                        timers,
                                        new Random(),
                                        effects),
                        lease::incremented);
        intake = new Intake(router, loop, loop::now, log.counters());
        metrics = new RouterMetrics(onos.metrics, config.deviceId);
        metrics.publish(RouterCounter.class, log.counters());
        metrics.publish(SpeakerCounter.class, router.speakerCounters());
        loop.start();
        LOG.info(
                "{}: router-id {}, MAC {}, link-local address {}",
                config.deviceId,
                config.routerId,
                config.mac,
                config.linkLocal);
    }

    /** The switch is there, with these ports. After a new connection its rules are rewritten. */
    void connect(Ports ports, boolean newConnection) {
        intake.setPorts(ports);
        if (newConnection || !connected) {
            loop.execute(router::connect);
        }
        connected = true;
    }

    void disconnect() {
        if (connected) {
            loop.execute(router::disconnect);
        }
        connected = false;
    }

    /** Starts to retract the routes and remove the rules. The latch opens when that is done. */
    CountDownLatch stop() {
        CountDownLatch done = new CountDownLatch(1);
        loop.execute(() -> router.stop(done::countDown));
        return done;
    }

    /** Ends the thread, and leaves the switch as it is. */
    void close() {
        loop.stop();
        metrics.withdraw();
    }
}
