package dev.weft.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A master and some nodes, each in namespaces of its own, joined by a bridge inside the master's.
 * Nothing leads out of them, and they go with their last process. It takes root to make them.
 */
final class Network implements AutoCloseable {
  private static final String SUBNET = "192.0.2.";

  /** How the nodes reach the master. */
  static final String MASTER_ADDRESS = SUBNET + "100";

  /** A name that the nodes know, for the master, and the master does not. */
  static final String UNKNOWN_TO_MASTER = "standby";

  final Host master;
  final List<Host> nodes = new ArrayList<>();
  private final List<Command> holders = new ArrayList<>();

  Network(Path directory, int size) throws IOException {
    StringBuilder names = new StringBuilder("127.0.0.1 localhost\n");
    for (int i = 1; i <= size; i++) {
      names.append(SUBNET + i + " node" + i + "\n");
    }
    // As Debian sets a machine up, the master's name is a loopback address to itself.
    master = add("master", directory, names + "127.0.1.1 master\n");
    master.run("ip link add hub type bridge");
    master.run("ip address add ? dev hub", MASTER_ADDRESS + "/24");
    master.run("ip link set hub up");
    for (int i = 1; i <= size; i++) {
      Host node =
          add(
              "node" + i,
              directory,
              names + MASTER_ADDRESS + " master " + UNKNOWN_TO_MASTER + "\n");
      long holder = holders.get(i).process().pid();
      master.run("ip link add ? type veth peer name wire netns ?", node.name(), holder);
      master.run("ip link set ? master hub up", node.name());
      node.run("ip address add ? dev wire", SUBNET + i + "/24");
      node.run("ip link set wire up");
      nodes.add(node);
    }
  }

  private Host add(String name, Path directory, String names) throws IOException {
    Path hosts = Files.writeString(directory.resolve(name + ".hosts"), names);
    String setUp =
        "hostname $0 && mount --bind \"$1\" /etc/hosts && ip link set lo up && echo ready"
            + " && exec tail --pid=$PPID -f /dev/null";
    Command holder =
        new Command(
            Weft.words("unshare --net --uts --mount bash -c ? ? ?", setUp, name, hosts),
            Map.of(),
            "");
    holders.add(holder);
    holder.until(() -> holder.out().contains("ready"));
    return new Host(
        name,
        "0.0.0.0",
        Weft.words("nsenter --net --uts --mount --wd=. --target ?", holder.process().pid()));
  }

  /** Pulls a node's cable. Its processes go on, and their peers hear nothing more. */
  void cutOff(Host node) throws IOException {
    master.run("ip link set ? nomaster", node.name());
  }

  @Override
  public void close() {
    holders.forEach(Command::close);
  }
}
