package org.onosbabel.protocol.auth;

import java.security.GeneralSecurityException;
import java.util.Locale;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.bouncycastle.crypto.digests.Blake2sDigest;

/** The two algorithms of RFC 8967 section 4.1, and the others that BIRD has. */
public enum MacAlgorithm {
    HMAC_SHA1(20, 1024),
    HMAC_SHA256(32, 1024),
    HMAC_SHA384(48, 1024),
    HMAC_SHA512(64, 1024),
    BLAKE2S128(16, 32),
    BLAKE2S256(32, 32),
    BLAKE2B256(32, 64),
    BLAKE2B512(64, 64);

    private final int macLength;
    private final int maxKeyLength;

    MacAlgorithm(int macLength, int maxKeyLength) {
        this.macLength = macLength;
        this.maxKeyLength = maxKeyLength;
    }

    int macLength() {
        return macLength;
    }

    int maxKeyLength() {
        return maxKeyLength;
    }

    byte[] compute(byte[] key, byte[] message) {
        switch (this) {
            case BLAKE2S128:
            case BLAKE2S256:
                return digest(new Blake2sDigest(key, macLength, null, null), message);
            case BLAKE2B256:
            case BLAKE2B512:
                return digest(new Blake2bDigest(key, macLength, null, null), message);
            default:
                return hmac(name().replace("HMAC_", "Hmac"), key, message);
        }
    }

    private byte[] digest(Digest digest, byte[] message) {
        byte[] mac = new byte[macLength];
        digest.update(message, 0, message.length);
        digest.doFinal(mac, 0);
        return mac;
    }

    private static byte[] hmac(String name, byte[] key, byte[] message) {
        try {
            Mac mac = Mac.getInstance(name);
            mac.init(new SecretKeySpec(key, name));
            return mac.doFinal(message);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK has no " + name, e);
        }
    }

    /** The name in configuration, as babeld spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
