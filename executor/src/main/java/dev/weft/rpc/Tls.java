package dev.weft.rpc;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.HexFormat;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;

/**
 * TLS without key stores. Each process makes up a certificate, and no authority vouches for it.
 * Instead the {@link Handshake} signs the certificate that each end saw with the application's
 * secret, so it fails if anyone sits in between.
 */
final class Tls {
  private static final String PROTOCOL = "TLSv1.3";

  private final SslContext server;
  private final SslContext client;

  Tls() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(256);
      KeyPair keys = generator.generateKeyPair();
      server = build(SslContextBuilder.forServer(keys.getPrivate(), selfSigned(keys)));
      client =
          build(SslContextBuilder.forClient().trustManager(InsecureTrustManagerFactory.INSTANCE));
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException(
          "This JVM cannot do " + PROTOCOL + " with elliptic curves", e);
    }
  }

  private static SslContext build(SslContextBuilder builder) throws IOException {
    return builder.sslProvider(SslProvider.JDK).protocols(PROTOCOL).build();
  }

  void secure(Channel channel, boolean isClient) {
    SslHandler handler = (isClient ? client : server).newHandler(channel.alloc());
    // The transport has one deadline for this handshake and its own.
    handler.setHandshakeTimeoutMillis(0);
    channel.pipeline().addLast("tls", handler);
  }

  static byte[] serverCertificate(Channel channel) throws IOException {
    SSLEngine engine = channel.pipeline().get(SslHandler.class).engine();
    SSLSession session = engine.getSession();
    try {
      return (engine.getUseClientMode()
              ? session.getPeerCertificates()
              : session.getLocalCertificates())
          [0].getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IOException("its certificate is malformed", e);
    }
  }

  /** The smallest certificate of RFC 5280. The JDK can read one, but has no API to write one. */
  private static X509Certificate selfSigned(KeyPair keys) throws GeneralSecurityException {
    byte[] ecdsaWithSha256 = sequence(der(0x06, HexFormat.of().parseHex("2a8648ce3d040302")));
    byte[] name = new javax.security.auth.x500.X500Principal("CN=weft").getEncoded();
    byte[] always =
        sequence(der(0x17, ascii("200101000000Z")), der(0x18, ascii("99991231235959Z")));
    byte[] serialNumber = der(0x02, new byte[] {1});
    byte[] claims =
        sequence(serialNumber, ecdsaWithSha256, name, always, name, keys.getPublic().getEncoded());
    Signature signature = Signature.getInstance("SHA256withECDSA");
    signature.initSign(keys.getPrivate());
    signature.update(claims);
    byte[] certificate =
        sequence(claims, ecdsaWithSha256, der(0x03, new byte[] {0}, signature.sign()));
    return (X509Certificate)
        CertificateFactory.getInstance("X.509")
            .generateCertificate(new ByteArrayInputStream(certificate));
  }

  private static byte[] sequence(byte[]... members) {
    return der(0x30, members);
  }

  /** A tag, a length below 65,536 in its shortest form, and the contents. */
  private static byte[] der(int tag, byte[]... contents) {
    int length = Arrays.stream(contents).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (length > 0xFF) {
      out.write(0x82);
      out.write(length >> 8);
    } else if (length > 0x7F) {
      out.write(0x81);
    }
    out.write(length);
    Arrays.stream(contents).forEach(out::writeBytes);
    return out.toByteArray();
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
