package dev.weft.rpc;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** What the processes of one application, and nobody else, know. It never prints itself. */
public final class Secret {
  public static final int LENGTH = 32;
  private static final String ALGORITHM = "HmacSHA256";
  private static final SecureRandom RANDOM = new SecureRandom();

  private final byte[] key;

  public Secret(byte[] key) {
    if (key.length != LENGTH) {
      throw new IllegalArgumentException("A secret has " + LENGTH + " bytes, not " + key.length);
    }
    this.key = key.clone();
  }

  public static Secret generate() {
    return new Secret(randomBytes());
  }

  static byte[] randomBytes() {
    byte[] bytes = new byte[LENGTH];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  /** For handing to another process of the application, by a private route. */
  public byte[] reveal() {
    return key.clone();
  }

  byte[] sign(byte[]... parts) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
      for (byte[] part : parts) {
        mac.update(part);
      }
      return mac.doFinal();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JVM has " + ALGORITHM, e);
    }
  }
}
