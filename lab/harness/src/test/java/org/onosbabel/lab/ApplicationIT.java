package org.onosbabel.lab;

import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.onosbabel.lab.controller.Controller.APP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.onosbabel.lab.controller.Rest;
import org.onosbabel.lab.sandbox.Wait;

/** The application's life cycle, driven through ONOS's REST API. */
class ApplicationIT extends SystemTestBase {
    @Test
    void deactivationRemovesEveryRuleAndReactivationRoutesAgain() {
        start("line");
        awaitPingsAcross();
        assertDelivered("h1", H1_V6, R2_V6, "r2");

        controller.rest().delete(APP + "/active").orThrow();
        try {
            assertStopped();
        } finally {
            controller.rest().post(APP + "/active").orThrow();
        }
        network.awaitConvergence();
        awaitPingsAcross();
    }

    @Test
    void theArchiveCanBeUninstalledAndInstalled() throws IOException {
        start("line");
        awaitPingsAcross();
        Path archive = archive();
        Rest rest = controller.rest();

        rest.delete(APP).orThrow();
        try {
            Wait.until("the application to go", () -> rest.get(APP), gone -> gone.status() == 404);
            assertStopped();
        } finally {
            rest.upload("/onos/v1/applications?activate=true", archive).orThrow();
        }
        network.awaitConvergence();
        awaitPingsAcross();
        assertThat(rest.get(APP).json().path("state").asText()).isEqualTo("ACTIVE");
    }

    private void assertStopped() {
        awaitNoRules(s1);
        network.router("r1").awaitNoRoute(R2_NET_V6);
        assertDropped("h1", H1_V6, R2_V6);
    }

    private static Path archive() throws IOException {
        try (Stream<Path> files = Files.list(Lab.root().resolve("oar/target"))) {
            List<Path> archives =
                    files.filter(file -> file.toString().endsWith(".oar")).collect(toList());
            assertThat(archives).hasSize(1);
            return archives.get(0);
        }
    }
}
