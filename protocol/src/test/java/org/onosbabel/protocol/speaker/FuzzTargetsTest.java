package org.onosbabel.protocol.speaker;

import io.netty.buffer.ByteBufUtil;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the fuzz targets working, and holds each input that fuzzing has found a fault with. */
class FuzzTargetsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "060a 0000 0200000000000001 080a 0280 0000 0640 0007 0060",
                "1202 abcd 1104 ffffffff"
            })
    void theTargetsOwnAssertionsHold(String hex) throws Exception {
        byte[] input = ByteBufUtil.decodeHexDump(hex.replace(" ", ""));

        ParserFuzz.fuzzerTestOneInput(input);
        AuthenticationFuzz.fuzzerTestOneInput(input);
    }
}
