package org.onosbabel.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onosbabel.app.Configs;
import org.onosbabel.protocol.auth.MacAlgorithm;
import org.onosbabel.protocol.auth.MacKey;

class KeyParserTest {
    private static final MacKey ABC =
            new MacKey(MacAlgorithm.HMAC_SHA256, new byte[] {'a', 'b', 'c'});

    private static MacKey parse(String key) {
        return Configs.parse(
                        "{'keys': {'k': "
                                + key
                                + "}, 'switches': {'of:1': {'ports': {'1': {'keys': ['k']}}}}}")
                .values()
                .iterator()
                .next()
                .ports
                .get(1L)
                .options
                .keys
                .get(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'value': '616263'}",
                "{'value': ' 61:62:63 ', 'algorithm': 'HMAC-SHA256'}",
                "{'password': 'abc'}"
            })
    void everySpellingGivesTheSameKey(String key) {
        assertThat(parse(key)).isEqualTo(ABC);
    }

    @Test
    void aPasswordKeepsItsSpaces() {
        assertThat(parse("{'password': 'abc '}")).isNotEqualTo(ABC);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false",
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-32LE, true"
    })
    void aKeyFileMayComeFromAnyEditor(Charset charset, boolean mark, @TempDir Path directory)
            throws IOException {
        Path file =
                Files.writeString(
                        directory.resolve("key"), (mark ? "\uFEFF" : "") + "616263\r\n", charset);

        assertThat(parse("{'file': '" + file + "'}")).isEqualTo(ABC);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "'5ec2e7' | keys.k | must be an object",
                "{'value': '5ec2e7z'} | keys.k.value | pairs of hexadecimal digits",
                "{'value': '5ec2e'} | keys.k.value | pairs of hexadecimal digits",
                "{'value': ['5ec2e7']} | keys.k.value | must be a string",
                "{'value': ''} | keys.k.value | 1 to 1024 octets, not 0",
                "{'value': '01', 'algorithm': '5ec2e7'} | keys.k.algorithm | one of hmac-sha1, hmac-sha256",
                "{'password': '5ec2e7 and thirty more characters.', 'algorithm': 'blake2s128'} | keys.k.password | 1 to 32 octets",
                "{'value': '5ec2e7', 'password': '5ec2e7'} | keys.k | exactly one of",
                "{'file': '5ec2e7'} | keys.k.file | absolute path"
            })
    void aMistakeIsNamedAndTheSecretIsNot(String key, String field, String reason) {
        assertThatThrownBy(() -> parse(key))
                .hasMessageContainingAll('"' + field + '"', reason)
                .hasMessageNotContaining("5ec2e");
    }

    @Test
    void aKeyInTheWrongPlaceIsNotQuotedEither() {
        for (String json :
                List.of(
                        "{'defaults': {'keys': ['5ec2e7']}}",
                        "{'defaults': {'keys': '5ec2e7'}}",
                        "{'switches': [{'value': '5ec2e7'}]}")) {
            assertThatThrownBy(() -> Configs.parse(json)).hasMessageNotContaining("5ec2e");
        }
    }
}
