package dev.weft.shuffle;

import dev.weft.block.BlockId;
import dev.weft.block.BlockPiece;
import dev.weft.block.BlockStore;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The map outputs of one executor, by the task that wrote them. */
public final class ShuffleStore implements BlockStore {
  private final Map<Long, MapFile> files = new ConcurrentHashMap<>();

  void add(long mapTaskId, MapFile file) {
    files.put(mapTaskId, file);
  }

  @Override
  public BlockPiece read(BlockId block, long offset, int maxBytes) throws IOException {
    MapFile file = files.get(block.owner());
    if (file == null) {
      throw new FileNotFoundException("The output of task " + block.owner() + " is not here");
    }
    return file.read(block.part(), offset, maxBytes);
  }

  public void dropOutput(long mapTaskId) {
    MapFile file = files.remove(mapTaskId);
    if (file != null) {
      file.delete();
    }
  }

  /** Forgets a shuffle's outputs at once, and returns the slow part: deleting their files. */
  public Runnable detach(int shuffleId) {
    List<MapFile> detached = new ArrayList<>();
    files.values().removeIf(file -> file.shuffleId() == shuffleId && detached.add(file));
    return () -> detached.forEach(MapFile::delete);
  }
}
