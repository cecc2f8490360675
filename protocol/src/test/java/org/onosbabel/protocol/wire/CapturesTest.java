package org.onosbabel.protocol.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Prefix;

/** Compares our decodes of tcpdump's test captures with tcpdump's own. */
class CapturesTest {
    private static final Path CAPTURES = Path.of("..", "..", "shared", "captures");

    @BeforeEach
    void needsTheCaptures() {
        assumeTrue(Files.isDirectory(CAPTURES), "tcpdump's captures are not in ../shared/captures");
    }

    @ParameterizedTest
    @CsvSource({
        "babel.pcap, babel1v.out, 16",
        "babel_rfc6126bis.pcap, babel_rfc6126bis.out, 130",
        "babel_rtt.pcap, babel_rtt.out, 9",
        "babel_auth.pcap, babel_auth.out, 1",
        "babel_v4viav6.pcap, babel_v4viav6.out, 1"
    })
    void everyFieldMatchesTheVerboseDecode(String capture, String decode, int count)
            throws Exception {
        List<List<String>> expected = new ArrayList<>();
        boolean inBody = false;
        for (String line : Files.readAllLines(CAPTURES.resolve(decode))) {
            if (!line.startsWith("\t")) {
                inBody = line.contains(" babel 2 (");
                if (inBody) {
                    expected.add(new ArrayList<>());
                }
            } else if (line.equals("\t----")) {
                inBody = false;
            } else if (inBody) {
                expected.get(expected.size() - 1).add(withoutExtensions(line.strip()));
            }
        }

        assertThat(decode(capture, CapturesTest::verbose)).hasSize(count).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"babel.pcap, babel1.out, 16", "babel_pad1.pcap, babel_pad1.out, 2"})
    void everyTlvMatchesTheBriefDecode(String capture, String decode, int count) throws Exception {
        List<List<String>> expected =
                Files.readAllLines(CAPTURES.resolve(decode)).stream()
                        .filter(line -> line.contains(" babel 2 ("))
                        .map(line -> line.replaceAll(".* babel 2 \\(\\d+\\) |/prefix|/id", ""))
                        .map(line -> List.of(line.replace("nh", "next-hop").split(" ")))
                        .collect(Collectors.toList());

        assertThat(decode(capture, tlv -> tlv.toString().split(" ")[0]))
                .hasSize(count)
                .isEqualTo(expected);
    }

    @Test
    void theRouterIdFlagGivesTheIdThatTheNeighbourThenRequests() throws Exception {
        List<List<Tlv>> packets = Pcap.babelPackets(CAPTURES.resolve("babel.pcap"));
        Update update = (Update) packets.get(2).get(5);
        SeqnoRequest request = (SeqnoRequest) packets.get(10).get(0);

        assertThat(update.routerId).isEqualTo(request.routerId);
        assertThat(update.nextHop).hasToString("192.168.4.25");
    }

    private static List<List<String>> decode(String capture, Function<Tlv, String> format)
            throws Exception {
        return Pcap.babelPackets(CAPTURES.resolve(capture)).stream()
                .map(tlvs -> tlvs.stream().map(format).collect(Collectors.toList()))
                .collect(Collectors.toList());
    }

    /** We skip obsolete TLVs and the diversity sub-TLV, and the flags show in the values. */
    private static String withoutExtensions(String line) {
        return line.replaceAll("^TS/PC .*", "ignored 11")
                .replaceAll("^HMAC .*", "ignored 12")
                .replaceAll("^PC .*", "authentication 17")
                .replaceAll(" sub-diversity .*|/prefix|/id", "");
    }

    private static String verbose(Tlv tlv) {
        if (tlv instanceof Hello) {
            Hello hello = (Hello) tlv;
            return "Hello seqno "
                    + hello.seqno
                    + interval(hello.interval)
                    + timestamp(" sub-timestamp ", hello.timestamp);
        } else if (tlv instanceof Ihu) {
            Ihu ihu = (Ihu) tlv;
            return "IHU "
                    + ihu.address
                    + " rxcost "
                    + ihu.rxcost
                    + interval(ihu.interval)
                    + timestamp(" sub-timestamp ", ihu.originTimestamp)
                    + timestamp("|", ihu.receiveTimestamp);
        } else if (tlv instanceof Update) {
            return verboseUpdate((Update) tlv);
        } else if (tlv instanceof WildcardRetraction) {
            WildcardRetraction retraction = (WildcardRetraction) tlv;
            return "Update any metric 65535 seqno "
                    + retraction.seqno
                    + interval(retraction.interval);
        } else if (tlv instanceof RouteRequest) {
            return "Route Request for " + Objects.toString(((RouteRequest) tlv).key, "any");
        } else if (tlv instanceof SeqnoRequest) {
            SeqnoRequest request = (SeqnoRequest) tlv;
            return String.format(
                    "Seqno Request (%d hops) for %s seqno %d id %s",
                    request.hopCount, request.key, request.seqno, request.routerId);
        } else if (tlv instanceof Skipped && !((Skipped) tlv).malformed) {
            return "ignored " + ((Skipped) tlv).type;
        }
        return tlv.toString().replace("router-id", "Router Id").replace("next-hop", "Next Hop");
    }

    private static String verboseUpdate(Update update) {
        Prefix prefix = update.key.destination();
        boolean viaIpv6 = update.nextHop != null && update.nextHop.family() != prefix.family();
        if (viaIpv6) {
            // tcpdump prints these four octets as the start of an IPv6 address.
            prefix =
                    Prefix.of(
                            Address.of(Arrays.copyOf(prefix.address().octets(), 16)),
                            prefix.length());
        }
        return "Update "
                + prefix
                + " metric "
                + update.metric
                + " seqno "
                + update.seqno
                + interval(update.interval)
                + (viaIpv6 ? " (v4-via-v6)" : "");
    }

    private static String interval(int interval) {
        return " interval "
                + (interval == 0xffff ? "infinity" : BigDecimal.valueOf(interval, 2) + "s");
    }

    private static String timestamp(String label, long microseconds) {
        return microseconds == Tlv.NO_TIMESTAMP
                ? ""
                : label + BigDecimal.valueOf(microseconds, 6) + "s";
    }
}
