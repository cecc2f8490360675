package org.onosbabel.lab.storage;

import io.atomix.cluster.discovery.BootstrapDiscoveryProvider;
import io.atomix.core.Atomix;
import io.atomix.protocols.raft.partition.RaftPartitionGroup;
import io.atomix.storage.StorageLevel;
import java.io.File;

/**
 * An Atomix node with the two Raft groups that ONOS expects of its storage. ONOS's embedded Raft
 * cannot serve a cluster: instances discover each other only through storage nodes.
 */
public final class StorageNode {
    // As in the cluster.json that lab/run writes.
    private static final String CLUSTER = "onos";
    private static final String ID = "storage";
    private static final int PORT = 5679;

    private StorageNode() {}

    /** Takes the address to listen on and the data directory, and runs until it is signalled. */
    public static void main(String[] arguments) throws InterruptedException {
        File data = new File(arguments[1]);
        Atomix.builder()
                .withClusterId(CLUSTER)
                .withMemberId(ID)
                .withHost(arguments[0])
                .withPort(PORT)
                .withMembershipProvider(BootstrapDiscoveryProvider.builder().build())
                .withManagementGroup(group("system", data))
                .addPartitionGroup(group("raft", data))
                .build()
                .start()
                .join();
        System.out.println("Storage ready on " + arguments[0] + ", port " + PORT);
        Thread.currentThread().join();
    }

    private static RaftPartitionGroup group(String name, File data) {
        return RaftPartitionGroup.builder(name)
                .withNumPartitions(1)
                .withMembers(ID)
                .withStorageLevel(StorageLevel.MAPPED)
                .withDataDirectory(new File(data, name))
                .build();
    }
}
