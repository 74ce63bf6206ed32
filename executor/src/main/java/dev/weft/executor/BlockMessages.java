package dev.weft.executor;

import dev.weft.block.BlockId;
import dev.weft.block.BlockPiece;
import dev.weft.block.BlockRequest;
import dev.weft.block.Location;
import dev.weft.rpc.Message;
import dev.weft.rpc.Wire.Address;
import dev.weft.rpc.Wire.Block;
import dev.weft.rpc.Wire.Body;
import dev.weft.rpc.Wire.Pieces;
import dev.weft.rpc.Wire.ReadBlocks;
import java.util.List;
import java.util.stream.IntStream;

/** The engine's block types in their wire form, and back. */
public final class BlockMessages {
  private static final List<BlockId.Kind> KINDS = List.of(BlockId.Kind.values());

  private BlockMessages() {}

  public static Address encode(Location location) {
    return Address.newBuilder()
        .setExecutorId(location.executorId())
        .setHost(location.host())
        .setPort(location.port())
        .build();
  }

  public static Location decode(Address address) {
    return new Location(address.getExecutorId(), address.getHost(), address.getPort());
  }

  static Block encodeBlock(BlockId id) {
    return Block.newBuilder()
        .setKind(KINDS.indexOf(id.kind()))
        .setOwner(id.owner())
        .setPart(id.part())
        .build();
  }

  static BlockId decodeBlock(Block block) {
    return new BlockId(KINDS.get(block.getKind()), block.getOwner(), block.getPart());
  }

  static Message encodeRequest(BlockRequest request) {
    ReadBlocks.Builder read =
        ReadBlocks.newBuilder().setOffset(request.offset()).setMaxBytes(request.maxBytes());
    request.blocks().forEach(id -> read.addBlocks(encodeBlock(id)));
    return Message.of(Body.newBuilder().setReadBlocks(read));
  }

  static BlockRequest decodeRequest(ReadBlocks read) {
    return new BlockRequest(
        read.getBlocksList().stream().map(BlockMessages::decodeBlock).toList(),
        read.getOffset(),
        read.getMaxBytes());
  }

  static Message encodePieces(List<BlockPiece> pieces) {
    Pieces.Builder ends = Pieces.newBuilder();
    pieces.forEach(piece -> ends.addLast(piece.last()));
    return new Message(
        Body.newBuilder().setPieces(ends).build(), pieces.stream().map(BlockPiece::bytes).toList());
  }

  static List<BlockPiece> decodePieces(Message answer) {
    return IntStream.range(0, answer.payloads().size())
        .mapToObj(
            i -> new BlockPiece(answer.payloads().get(i), answer.body().getPieces().getLast(i)))
        .toList();
  }
}
