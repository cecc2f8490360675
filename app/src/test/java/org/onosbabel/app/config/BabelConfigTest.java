package org.onosbabel.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.onosproject.core.DefaultApplicationId;

/** What ONOS's check of a value tells the service. */
class BabelConfigTest {
    private final List<String> refusals = new ArrayList<>();

    private boolean offer(String json) throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        BabelConfig config = new BabelConfig(false, refusals::add);
        config.init(
                new DefaultApplicationId(1, "babel"),
                BabelConfig.KEY,
                mapper.readTree(json),
                mapper,
                applied -> {});
        return config.isValid();
    }

    @Test
    void aGoodValueEndsARefusalEvenIfItChangesNothing() throws IOException {
        offer("{}");
        assertThatThrownBy(() -> offer("{\"swiches\": {}}")).hasMessageContaining("swiches");
        assertThat(refusals).last().asString().contains("swiches");
        assertThat(offer("{}")).isTrue();
        assertThat(refusals).last().isNull();
    }
}
