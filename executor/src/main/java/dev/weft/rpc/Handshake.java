package dev.weft.rpc;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Has both ends prove that they know the secret, and passes no byte on until they have.
 *
 * <pre>
 * client: "WEFT" version challenge
 * server: "WEFT" version challenge
 * client: HMAC(secret, 'c' | both challenges | the server's TLS certificate, if any)
 * server: HMAC(secret, 's' | the same)
 * </pre>
 *
 * <p>Every part has a fixed size, so a stranger cannot make this side hold or parse anything.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which is seen.
final class Handshake extends ByteToMessageDecoder {
  private static final byte[] GREETING = {'W', 'E', 'F', 'T', 1};

  private final Secret secret;
  private final boolean isClient;
  private final Consumer<Channel> onSuccess;
  private final byte[] ownChallenge = Secret.randomBytes();
  private byte @Nullable [] peerChallenge;

  Handshake(Secret secret, boolean isClient, Consumer<Channel> onSuccess) {
    this.secret = secret;
    this.isClient = isClient;
    this.onSuccess = onSuccess;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    if (isClient) {
      greet(context);
    }
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out)
      throws IOException {
    if (!context.channel().isActive()) {
      in.skipBytes(in.readableBytes());
    } else if (peerChallenge == null) {
      if (in.readableBytes() >= GREETING.length + Secret.LENGTH) {
        require(
            Arrays.equals(take(in, GREETING.length), GREETING),
            "it does not speak this version of Weft's protocol");
        peerChallenge = take(in, Secret.LENGTH);
        if (isClient) {
          context.writeAndFlush(Unpooled.wrappedBuffer(proof(context, 'c')));
        } else {
          greet(context);
        }
      }
    } else if (in.readableBytes() >= Secret.LENGTH) {
      byte[] expected = proof(context, isClient ? 's' : 'c');
      require(
          MessageDigest.isEqual(take(in, Secret.LENGTH), expected),
          "it does not know the application's secret");
      if (!isClient) {
        context.writeAndFlush(Unpooled.wrappedBuffer(proof(context, 's')));
      }
      onSuccess.accept(context.channel());
      context.pipeline().remove(this);
    }
  }

  private void greet(ChannelHandlerContext context) {
    context.writeAndFlush(Unpooled.wrappedBuffer(GREETING, ownChallenge));
  }

  private byte[] proof(ChannelHandlerContext context, char role) throws IOException {
    byte[] peer = requireNonNull(peerChallenge);
    return secret.sign(
        new byte[] {(byte) role},
        isClient ? ownChallenge : peer,
        isClient ? peer : ownChallenge,
        context.pipeline().get("tls") == null
            ? new byte[0]
            : Tls.serverCertificate(context.channel()));
  }

  private static byte[] take(ByteBuf in, int length) {
    byte[] bytes = new byte[length];
    in.readBytes(bytes);
    return bytes;
  }

  private static void require(boolean condition, String otherwise) throws IOException {
    if (!condition) {
      throw new IOException(otherwise);
    }
  }
}
