package org.onosbabel.simulator.scenario;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import org.onosbabel.simulator.check.LoopTally;
import org.onosbabel.simulator.check.Violation;
import org.onosbabel.simulator.network.Network;

/** Runs random schedules, and adds up what they show. */
public final class Campaign {
    /** Each names its seed, and the command that replays it. */
    public final List<String> failures = new ArrayList<>();

    public final LoopTally loops = new LoopTally();
    public final IntSummaryStatistics sizes = new IntSummaryStatistics();
    public final LongSummaryStatistics convergence = new LongSummaryStatistics();
    public long ruleChanges;

    /** Says whether the schedule passed. */
    public boolean run(long seed) {
        return run(seed, network -> {});
    }

    /** The same, on a network that something has first been done to. */
    public boolean run(long seed, Consumer<Network> preparation) {
        Simulation simulation = RandomSchedule.of(seed);
        Network network = simulation.network;
        preparation.accept(network);
        sizes.accept(network.routers().size());
        try {
            simulation.run();
            if (simulation.unrest() != null) {
                throw new Violation("the schedule cannot end at rest: " + simulation.unrest());
            }
        } catch (RuntimeException e) {
            // A speaker that throws has failed as surely as one that loops.
            failures.add(
                    String.format(
                            "seed %d at %d ms: %s%n  Replay it with: simulator/run replay %d --trace",
                            seed,
                            network.now(),
                            e instanceof Violation ? e.getMessage() : e,
                            seed));
            return false;
        }
        loops.addAll(simulation.loops());
        convergence.accept(simulation.lastConvergence());
        ruleChanges += network.ruleChanges();
        return true;
    }
}
