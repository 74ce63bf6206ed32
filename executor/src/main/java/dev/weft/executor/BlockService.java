package dev.weft.executor;

import dev.weft.block.BlockServer;
import dev.weft.launch.Daemons;
import dev.weft.rpc.Connection;
import dev.weft.rpc.Handler;
import dev.weft.rpc.Message;
import dev.weft.rpc.Wire.Body;
import dev.weft.rpc.Wire.Replicate;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Answers peers' requests for this process's blocks. */
@SuppressWarnings("FutureReturnValueIgnored") // Failures travel in the answers.
public final class BlockService implements Handler, AutoCloseable {
  /** Also the most answers that wait in memory, since a thread stays until its answer has left. */
  private static final int READERS = 8;

  private final Supplier<BlockServer> blocks;
  private final ExecutorService readers =
      Executors.newFixedThreadPool(READERS, new Daemons("weft-block-reader"));

  /** Replicating waits for a peer's readers, so it must never hold up this process's own. */
  private final ExecutorService replicators =
      Executors.newCachedThreadPool(new Daemons("weft-replicator"));

  /** A peer's reads take turns, so that a frozen peer ties up one reader at most. */
  private final Map<Connection, CompletableFuture<?>> lastRead = new ConcurrentHashMap<>();

  public BlockService(Supplier<BlockServer> blocks) {
    this.blocks = blocks;
  }

  @Override
  public CompletableFuture<Message> asked(Connection from, Message request) {
    CompletableFuture<Message> answer = new CompletableFuture<>();
    Body body = request.body();
    switch (body.getKindCase()) {
      case READ_BLOCKS -> {
        CompletableFuture<?> turn =
            lastRead.getOrDefault(from, CompletableFuture.completedFuture(null));
        lastRead.put(
            from,
            turn.thenRunAsync(
                () -> {
                  complete(
                      answer,
                      () ->
                          BlockMessages.encodePieces(
                              blocks
                                  .get()
                                  .read(BlockMessages.decodeRequest(body.getReadBlocks()))));
                  from.drained().join();
                },
                readers));
      }
      case REPLICATE ->
          replicators.execute(() -> complete(answer, () -> replicate(body.getReplicate())));
      default -> throw Handler.unexpected(request);
    }
    return answer;
  }

  private Message replicate(Replicate request) throws IOException {
    blocks
        .get()
        .replicate(
            BlockMessages.decodeBlock(request.getBlock()),
            request.getLevel(),
            BlockMessages.decode(request.getFrom()));
    return Message.DONE;
  }

  private static void complete(CompletableFuture<Message> answer, Callable<Message> work) {
    try {
      answer.complete(work.call());
    } catch (Throwable failure) {
      answer.completeExceptionally(failure);
    }
  }

  @Override
  public void closed(Connection connection, IOException reason) {
    lastRead.remove(connection);
  }

  @Override
  public void close() {
    readers.shutdown();
    replicators.shutdown();
  }
}
