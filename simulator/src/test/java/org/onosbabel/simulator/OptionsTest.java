package org.onosbabel.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onosbabel.simulator.network.Network;
import org.onosbabel.simulator.report.PcapWriter;
import org.onosbabel.simulator.scenario.Simulation;
import org.onosbabel.simulator.scenario.TopologyLoader;

/** A topology's options reach the speakers, and the checker and the capture follow them. */
class OptionsTest {
    private static final String TOPOLOGY =
            "{'keys': {'k': {'algorithm': 'hmac-sha256', 'password': 'one'},"
                    + " 'l': {'algorithm': 'blake2s128', 'value': '02'}},"
                    + " 'nodes': {'a': {'kind': 'switch', 'datapathId': 1, 'babel': {%s}},"
                    + " 'b': {'kind': 'bird', 'babel': {%s},"
                    + " 'originates': ['::/0 from 2001:db8:5::/48']}},"
                    + " 'links': [{'ends': [{'node': 'a', 'port': 1, 'addresses': ['192.0.2.1/24']},"
                    + " {'node': 'b', 'port': 1, 'addresses': ['192.0.2.2/24']}]}]}";

    @TempDir Path directory;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "'rxcost': 5|'rxcost': 7|7",
                "'type': 'wireless'|'type': 'wireless'|256",
                "'type': 'tunnel'|'type': 'tunnel'|96",
                "'unicast': true|'unicast': false|96",
                "'transport': 'ipv4'|'transport': 'ipv4'|96",
                "'transport': 'ipv4'|'transport': 'ipv6'|",
                "'keys': ['k']|'keys': ['l', 'k']|96",
                "'keys': ['k']|'keys': ['l']|",
                "'keys': ['k']|'keys': []|",
                "'keys': ['k'], 'acceptUnsigned': true|'keys': []|96",
                "'rfc6126Compatible': true|'rfc6126Compatible': false|"
            })
    void twoEndsOptionsDecideTheMetricOrPreventTheRoute(String a, String b, Integer metric)
            throws IOException {
        Network network = load(a, b);
        assertThat(Networks.run(network).unrest()).isNull();
        assertThat(learnt(network)).isEqualTo(metric == null ? List.of() : List.of(metric));
    }

    @Test
    void aLongTunnelCostsMoreAndIsLeftUnchecked() throws IOException {
        String tunnel = "'type': 'tunnel', 'rttMax': 0.05, 'maxRttPenalty': 100";
        Network network = load(tunnel, tunnel);
        Simulation simulation = Networks.run(network, "0 delay a-b 40ms");
        assertThat(learnt(network)).containsExactly(96 + 100);
        assertThat(simulation.unrest()).isEqualTo("the cost of a:1 follows its round-trip time");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ipv6", "ipv4"})
    void tsharkReadsTheCaptureAndAcceptsItsChecksums(String transport) throws Exception {
        String options = "'transport': '" + transport + "'";
        Network network = load(options, options);
        Path pcap = directory.resolve("t.pcap");
        List<?> packets = Networks.deliveries(network);
        try (OutputStream out = Files.newOutputStream(pcap)) {
            network.observe(new PcapWriter(out));
            Networks.run(network);
        }
        String command =
                "tshark -r - -o udp.check_checksum:TRUE -o ip.check_checksum:TRUE -T fields"
                        + " -e ip.checksum.status -e udp.checksum.status -e babel.magic"
                        + " -e _ws.malformed";
        Process tshark =
                new ProcessBuilder(command.split(" "))
                        .redirectInput(pcap.toFile())
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start();
        String output = new String(tshark.getInputStream().readAllBytes(), UTF_8);
        assertThat(tshark.waitFor()).isZero();
        assertThat(output.lines())
                .hasSizeGreaterThanOrEqualTo(packets.size())
                .containsOnly((transport.equals("ipv4") ? "1" : "") + "\t1\t42\t");
    }

    private Network load(String a, String b) throws IOException {
        String text = String.format(TOPOLOGY, a, b).replace('\'', '"');
        return TopologyLoader.load(Files.writeString(directory.resolve("t.json"), text), 1);
    }

    private static List<Integer> learnt(Network network) {
        return Networks.router(network, "a").routes().stream()
                .filter(route -> route.selected && route.nextHop != null)
                .map(route -> route.metric)
                .collect(toList());
    }
}
