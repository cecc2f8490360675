package org.onosbabel.lab.bench.micro;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A speaker's work on a whole table. The collector is the serial one, so that elapsed time is
 * processor time, collections included.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 5)
@Measurement(iterations = 5)
@Fork(
        value = 1,
        jvmArgs = {"-XX:+UseSerialGC", "-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"})
public class SpeakerBenchmark {
    @Param({"100000", "1000000"})
    public int routes;

    private List<byte[]> dump = List.of();
    private LoneSpeaker empty = new LoneSpeaker();

    /** A speaker that has the table already. */
    @State(Scope.Thread)
    public static class Full {
        final LoneSpeaker speaker = new LoneSpeaker();

        @Setup
        public void learn(SpeakerBenchmark table) {
            speaker.receive(1, table.dump);
        }

        @TearDown
        public void check(SpeakerBenchmark table) {
            speaker.check(table.routes);
        }
    }

    /** Together they need the memory of one table that is ten times as large. */
    @State(Scope.Thread)
    public static class Ten {
        List<LoneSpeaker> speakers = List.of();

        @Setup(Level.Iteration)
        public void makeSpeakers() {
            speakers = Stream.generate(LoneSpeaker::new).limit(10).collect(Collectors.toList());
            ManagementFactory.getMemoryMXBean().gc();
        }
    }

    @Setup
    public void makeDump() {
        dump = Dumps.of(Dumps.scattered(routes), LoneSpeaker.neighbour(1), 0);
    }

    @Setup(Level.Iteration)
    public void makeSpeaker() {
        empty = new LoneSpeaker();
        // The last round's table is not this round's garbage.
        ManagementFactory.getMemoryMXBean().gc();
    }

    @Benchmark
    public void learn() {
        empty.receive(1, dump);
        empty.check(routes);
    }

    @Benchmark
    public void tenSpeakers(Ten ten) {
        for (byte[] packet : dump) {
            ten.speakers.forEach(speaker -> speaker.receiveOne(1, packet));
        }
        for (LoneSpeaker speaker : ten.speakers) {
            speaker.finish();
            speaker.check(routes);
        }
    }

    @Benchmark
    public void refresh(Full full) {
        full.speaker.receive(1, dump);
    }
}
