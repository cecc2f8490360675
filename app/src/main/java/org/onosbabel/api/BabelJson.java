package org.onosbabel.api;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategy;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.StdSerializer;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.google.common.base.CaseFormat;
import java.io.IOException;
import java.time.Instant;
import java.util.stream.Stream;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;

/** The JSON form of the service's values, which the shell and REST share. */
public final class BabelJson {
    private static final ObjectMapper MAPPER = mapper();

    private BabelJson() {}

    /** Names and constants are in lower case with hyphens, as in RFC 9046. */
    public static JsonNode of(Object value) {
        return MAPPER.valueToTree(value);
    }

    public static String name(Enum<?> constant) {
        return CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.LOWER_HYPHEN, constant.name());
    }

    private static ObjectMapper mapper() {
        SimpleModule module = new SimpleModule();
        Stream.of(
                        DeviceId.class,
                        PortName.class,
                        IpAddress.class,
                        IpPrefix.class,
                        MacAddress.class,
                        Instant.class)
                .forEach(type -> module.addSerializer(type, ToStringSerializer.instance));
        module.addSerializer(
                new StdSerializer<Enum<?>>(Enum.class, false) {
                    @Override
                    public void serialize(
                            Enum<?> constant, JsonGenerator out, SerializerProvider provider)
                            throws IOException {
                        out.writeString(name(constant));
                    }
                });
        return new ObjectMapper()
                .registerModule(module)
                .setPropertyNamingStrategy(PropertyNamingStrategy.KEBAB_CASE);
    }
}
