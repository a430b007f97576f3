package org.turnstile.sandbox.storage;

import io.atomix.core.Atomix;
import io.atomix.protocols.raft.partition.RaftPartitionGroup;
import java.io.File;

/** The storage node's program, in place of Atomix's agent. Its arguments: the cluster's name, its own, its port. */
public final class RaftServer {
    private RaftServer() {}

    public static void main(String[] args) throws InterruptedException {
        Atomix.builder()
                .withClusterId(args[0])
                .withMemberId(args[1])
                .withHost("127.0.0.1")
                .withPort(Integer.parseInt(args[2]))
                .withManagementGroup(partition("system", args[1]))
                .addPartitionGroup(partition("raft", args[1]))
                .build()
                .start()
                .join();
        Thread.currentThread().join();
    }

    private static RaftPartitionGroup partition(String name, String member) {
        return RaftPartitionGroup.builder(name)
                .withNumPartitions(1)
                .withMembers(member)
                .withDataDirectory(new File(System.getProperty("sandbox.storage"), name))
                .build();
    }
}
