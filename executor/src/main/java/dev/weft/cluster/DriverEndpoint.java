package dev.weft.cluster;

import dev.weft.conf.Settings;
import dev.weft.driver.DriverPort;
import dev.weft.executor.BlockService;
import dev.weft.rpc.Connection;
import dev.weft.rpc.Handler;
import dev.weft.rpc.Message;
import dev.weft.rpc.Wire.Body;
import dev.weft.rpc.Wire.Welcome;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Sorts what arrives on the driver's port: from executors, block readers and the ApplicationMaster.
 */
final class DriverEndpoint implements Handler {
  private final DriverPort driver;
  private final Roster roster;
  private final Fleet fleet;
  private final BlockService blocks;
  private final CompletableFuture<Settings> forExecutors;
  private final Map<Connection, Handler> masters = new ConcurrentHashMap<>();

  DriverEndpoint(
      DriverPort driver,
      Roster roster,
      Fleet fleet,
      BlockService blocks,
      CompletableFuture<Settings> forExecutors) {
    this.driver = driver;
    this.roster = roster;
    this.fleet = fleet;
    this.blocks = blocks;
    this.forExecutors = forExecutors;
  }

  @Override
  public void told(Connection from, Message message) {
    switch (message.body().getKindCase()) {
      case ENGINE -> roster.idOf(from).ifPresent(id -> driver.told(id, message.payload()));
      case READY -> roster.ready(from, message.body().getReady());
      case ATTACH -> masters.put(from, fleet.attach(from));
      default -> masters.getOrDefault(from, blocks).told(from, message);
    }
  }

  @Override
  public CompletableFuture<Message> asked(Connection from, Message request) {
    return switch (request.body().getKindCase()) {
      case HELLO ->
          roster.hello(request.body().getHello().getExecutorId(), from)
              ? forExecutors.thenApply(DriverEndpoint::welcome)
              : unwanted();
      case ENGINE ->
          roster
              .idOf(from)
              .map(id -> driver.asked(id, request.payload()).thenApply(Message::engine))
              .orElseGet(DriverEndpoint::unwanted);
      default -> blocks.asked(from, request);
    };
  }

  private static Message welcome(Settings settings) {
    return Message.of(
        Body.newBuilder().setWelcome(Welcome.newBuilder().putAllSettings(settings.entries())));
  }

  private static CompletableFuture<Message> unwanted() {
    return CompletableFuture.failedFuture(
        new IOException("The driver no longer needs this executor"));
  }

  @Override
  public void closed(Connection connection, IOException reason) {
    roster.disconnected(connection, reason);
    blocks.closed(connection, reason);
    Handler master = masters.remove(connection);
    if (master != null) {
      master.closed(connection, reason);
    }
  }
}
