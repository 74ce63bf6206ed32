package dev.weft.codec;

import org.jspecify.annotations.Nullable;

/** Bytes are not what was written. */
public final class CorruptDataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public CorruptDataException(String symptom) {
    this(symptom, null);
  }

  public CorruptDataException(String symptom, @Nullable Throwable cause) {
    super("The data is damaged: " + symptom, cause);
  }
}
