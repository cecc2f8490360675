package org.onosbabel.protocol.auth;

import static com.google.common.base.Preconditions.checkArgument;

import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** A secret and its algorithm. Nothing gives the secret back. */
public final class MacKey {
    private final MacAlgorithm algorithm;
    private final byte[] secret;

    public MacKey(MacAlgorithm algorithm, byte[] secret) {
        checkArgument(
                secret.length >= 1 && secret.length <= algorithm.maxKeyLength(),
                "a key for %s has 1 to %s octets, not %s",
                algorithm,
                algorithm.maxKeyLength(),
                secret.length);
        this.algorithm = algorithm;
        this.secret = secret.clone();
    }

    int macLength() {
        return algorithm.macLength();
    }

    byte[] mac(byte[] message) {
        return algorithm.compute(secret, message);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MacKey
                && algorithm == ((MacKey) other).algorithm
                && MessageDigest.isEqual(secret, ((MacKey) other).secret);
    }

    @Override
    public int hashCode() {
        return algorithm.hashCode();
    }

    @Override
    public String toString() {
        return algorithm + " key";
    }
}
