package dev.weft.python;

import dev.weft.block.Scratch;
import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** A listening Unix socket in a new directory that only its owner can enter. */
final class PrivateSocket implements Closeable {
  /** A socket's whole path must fit in about 100 bytes, which a container's directory does not. */
  private static final int LONGEST_PARENT = 60;

  private final Path directory;
  private final ServerSocketChannel server;

  PrivateSocket() throws IOException {
    String temporary = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath().toString();
    boolean fits = temporary.getBytes(StandardCharsets.UTF_8).length <= LONGEST_PARENT;
    directory = Files.createTempDirectory(Path.of(fits ? temporary : "/tmp"), "weft-py-");
    server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      server.bind(UnixDomainSocketAddress.of(path()));
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  String path() {
    return directory.resolve("socket").toString();
  }

  Link accept() throws IOException {
    return new Link(server.accept());
  }

  /** Connections that were accepted stay open. */
  @Override
  public void close() throws IOException {
    Scratch.delete(directory);
    server.close();
  }
}
