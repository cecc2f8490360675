package org.onosbabel.protocol.speaker;

/** Puts a speaker's checkpoints where its successor will find them. */
public interface Keeper {
    /**
     * Replaces the last checkpoint, and runs the action on the speaker's thread once that is
     * durable, but never before it returns. No other checkpoint comes until then.
     */
    void store(Checkpoint checkpoint, Runnable stored);
}
