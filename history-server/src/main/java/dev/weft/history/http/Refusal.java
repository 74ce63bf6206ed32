package dev.weft.history.http;

/** A request that cannot be answered, with the status and the words for the one who asked. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public final int status;

  public Refusal(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static Refusal notFound(String message) {
    return new Refusal(404, message);
  }

  public static Refusal badParameter(String name, String value, String expected) {
    return new Refusal(
        400, "The parameter " + name + " is '" + value + "', but it must be " + expected + ".");
  }
}
