package dev.weft.rpc;

import dev.weft.rpc.Wire.Body;
import dev.weft.rpc.Wire.Empty;
import java.util.List;

/** A protobuf body and its bulk bytes. Nobody may change those once the message is sent. */
public record Message(Body body, List<byte[]> payloads) {
  /** The answer to a request that needs none but "done". */
  public static final Message DONE = of(Body.newBuilder());

  public static Message of(Body.Builder body) {
    return new Message(body.build(), List.of());
  }

  /** Wraps bytes that only the engine understands. */
  public static Message engine(byte[] bytes) {
    return new Message(
        Body.newBuilder().setEngine(Empty.getDefaultInstance()).build(), List.of(bytes));
  }

  /** The only payload. */
  public byte[] payload() {
    return payloads.get(0);
  }
}
