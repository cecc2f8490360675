package org.onosbabel.lab.bench.micro;

import static java.util.stream.Collectors.toList;

import io.netty.buffer.Unpooled;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.wire.MalformedPacketException;
import org.onosbabel.protocol.wire.PacketReader;
import org.onosbabel.protocol.wire.Update;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** The time for one update of a dump, in each direction. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(CodecBenchmark.UPDATES)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
public class CodecBenchmark {
    static final int UPDATES = 1000;

    private final Address sender = Address.linkLocal(1);
    private final List<Update> updates =
            Dumps.scattered(UPDATES).stream()
                    .map(key -> Dumps.update(key, sender, 0))
                    .collect(toList());
    private final List<byte[]> packets = Dumps.pack(updates, sender);

    @Benchmark
    public List<byte[]> encode() {
        return Dumps.pack(updates, sender);
    }

    @Benchmark
    public void decode(Blackhole sink) throws MalformedPacketException {
        for (byte[] packet : packets) {
            sink.consume(PacketReader.read(Unpooled.wrappedBuffer(packet), sender));
        }
    }
}
