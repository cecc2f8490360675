package org.onosbabel.lab.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Topology files as people type and save them. The lab and the simulator read them alike. */
class TypedTopologyTest {
    private static final String CLEAN =
            String.join(
                    "\n",
                    "{'babel': {'helloInterval': 0.5, 'updateInterval': 2, 'type': 'wireless'},",
                    " 'keys': {'2027': {'algorithm': 'hmac-sha1', 'value': '0a0b'}},",
                    " 'nodes': {",
                    "  's1': {'kind': 'switch', 'datapathId': 26, 'babel': {'rxcost': 10}},",
                    "  's2': {'kind': 'switch', 'datapathId': 16},",
                    "  'r1': {'kind': 'babeld', 'originates': ['::/0 from 2001:db8:a::/48']}},",
                    " 'links': [{'ends': [{'node': 'r1', 'port': 1, 'babel': {'keys': ['2027']}},",
                    "   {'node': 's1', 'port': 2, 'addresses': ['2001:db8:b::1/64'],",
                    "    'babel': {'passive': true, 'unicast': false}}]}]}");

    @TempDir Path directory;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "26              | '26'",
                "26              | 26.0",
                "26              | ' OF:1A '",
                "26              | '0x1a'",
                "26              | 'of:000000000000001a'",
                "16              | '0000000000000010'",
                "0.5             | ' 0.50 '",
                "l': 2           | l': '2.0'",
                "'port': 2       | 'port': '2'",
                "'rxcost': 10    | ' rxcost ': '10'",
                "true            | 'True'",
                "false           | ' FALSE'",
                "'wireless'      | 'Wireless\u00a0'",
                "'babeld'        | ' BABELD'",
                "'s1': {         | 's1 ': {",
                "'links'         | '\ufefflinks'",
                "['2027']        | [2027]",
                "hmac-sha1       | HMAC-SHA1",
                "0a0b            | 0A:0B",
                "db8:b::1/64     | 0DB8:000B:0:0:0:0:1 / 64",
                "0 from 2001:db8 | 0  FROM 2001:DB8"
            })
    void aLooseSpellingMeansTheSame(String clean, String typed) throws IOException {
        assertThat(CLEAN).contains(clean);
        assertThat(meaning(CLEAN.replace(clean, typed), UTF_8)).isEqualTo(meaning(CLEAN, UTF_8));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false"})
    void aFileMayComeFromAnyEditor(Charset charset, boolean mark) throws IOException {
        String saved = (mark ? "\ufeff" : "") + CLEAN.replace("\n", " \r\n") + "\r\n";
        assertThat(meaning(saved, charset)).isEqualTo(meaning(CLEAN, UTF_8));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "helloInterval | hello-interval | babel.hello-interval: unknown here (did you mean helloInterval?)",
                "originates | orginates | nodes.r1.orginates: unknown here (did you mean originates?)",
                "originates | colour | nodes.r1.colour: unknown here; expected",
                "16 | 'of:1A' | nodes.s2.datapathId: switch s1 has it too",
                "16 | '1a' | nodes.s2.datapathId: must be a whole number",
                "'s2' | ' s1' | nodes.s1: is given twice",
                "0.5 | '0,5' | babel.helloInterval: must be a number",
                "'port': 2 | 'port': 2.5 | links[0].ends[1].port: must be a whole number",
                "a::/48 | a::1/48 | nodes.r1.originates[0]: 2001:db8:a::1/48 has host bits set"
            })
    void aMistakeIsNamedWithItsPlaceAndCause(String clean, String typed, String message) {
        assertThatThrownBy(() -> meaning(CLEAN.replace(clean, typed), UTF_8))
                .hasMessageStartingWith("net.json: " + message);
    }

    /** All that the nodes are told, apart from keys as typed, which the application reads. */
    private String meaning(String text, Charset charset) throws IOException {
        Topology topology =
                TopologyParser.read(
                        Files.writeString(
                                directory.resolve("net.json"), text.replace('\'', '"'), charset));
        OnosConfiguration onos = new OnosConfiguration(topology);
        onos.keys().removeAll();
        StringBuilder all = new StringBuilder(onos.toJson());
        for (Node node : topology.nodes()) {
            all.append(node).append(node.kind()).append(node.originates());
            for (Port port : topology.ports(node)) {
                all.append(port).append(topology.options(port).toJson());
                topology.keys(port).forEach(key -> all.append(key.algorithm()).append(key.hex()));
            }
        }
        return all.toString();
    }
}
