package dev.weft.core;

/** An {@link Option} that has its value. */
public final class Some<T> extends Option<T> {
  private static final long serialVersionUID = 1L;

  public Some(T value) {
    super(value);
  }

  public static <T> Some<T> apply(T value) {
    return new Some<>(value);
  }

  public T value() {
    return get();
  }
}
