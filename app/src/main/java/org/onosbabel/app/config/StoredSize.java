package org.onosbabel.app.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import org.onlab.util.KryoNamespace;

/** Measures a value as ONOS's store does, which is from half to twice its length as JSON. */
final class StoredSize {
    /** One entry of the store. A larger value times out, and blocks the store meanwhile. */
    static final int MAX_ENTRY = 1 << 20;

    /** From here a class's id takes two octets, as those of JSON's classes do in the store. */
    private static final int LONG_IDS = 500;

    private static final KryoNamespace KRYO =
            KryoNamespace.newBuilder()
                    .setRegistrationRequired(false)
                    .register(ArrayList.class)
                    .nextId(LONG_IDS)
                    .register(
                            LinkedHashMap.class,
                            JsonNodeFactory.class,
                            ObjectNode.class,
                            ArrayNode.class)
                    .register(
                            TextNode.class,
                            BooleanNode.class,
                            IntNode.class,
                            LongNode.class,
                            DoubleNode.class)
                    .build();

    private StoredSize() {}

    static int of(JsonNode json) {
        return KRYO.serialize(json).length;
    }
}
