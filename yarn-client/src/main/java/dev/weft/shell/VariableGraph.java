package dev.weft.shell;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Knows which of the shell's variables a piece of typed code may read, itself or through calls.
 *
 * <p>JShell wraps each snippet in a class: a variable is a static field of it, a method a static
 * method, and a class a nested class. The graph's nodes are the variables, the wrappers' methods
 * (lambdas among them), and the nested classes as wholes.
 */
final class VariableGraph {
  private static final Pattern WRAPPER = Pattern.compile("REPL/\\$JShell\\$[0-9]+[A-Z]*");
  private static final String FIELD_MARK = "#";

  private final Map<String, Set<String>> edges = new HashMap<>();

  static boolean isWrapper(String className) {
    return WRAPPER.matcher(className).matches();
  }

  /** A variable's name among all that the shell has had, as {@link Captures} takes it. */
  static String variable(String wrapper, String name) {
    return wrapper.replace('/', '.') + FIELD_MARK + name;
  }

  static String node(String owner, String method, String descriptor) {
    return isWrapper(owner) ? owner + "." + method + descriptor : owner;
  }

  void add(byte[] classFile) {
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, ClassReader.SKIP_DEBUG);
    edgesOf(type.name).add(type.superName);
    edgesOf(type.name).addAll(type.interfaces);
    for (MethodNode method : type.methods) {
      Set<String> targets = edgesOf(node(type.name, method.name, method.desc));
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof FieldInsnNode field && field.getOpcode() == Opcodes.GETSTATIC) {
          targets.add(isWrapper(field.owner) ? variable(field.owner, field.name) : field.owner);
        } else if (instruction instanceof MethodInsnNode call) {
          targets.add(node(call.owner, call.name, call.desc));
        } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
          for (Object argument : lambda.bsmArgs) {
            if (argument instanceof Handle body) {
              targets.add(node(body.getOwner(), body.getName(), body.getDesc()));
            }
          }
        }
      }
    }
  }

  private Set<String> edgesOf(String node) {
    return edges.computeIfAbsent(node, key -> new HashSet<>());
  }

  /** The variables that can be reached from a node, separated by spaces. */
  String variablesOf(String start) {
    Set<String> seen = new TreeSet<>(Set.of(start));
    Deque<String> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      edges.getOrDefault(open.pop(), Set.of()).stream().filter(seen::add).forEach(open::push);
    }
    return seen.stream().filter(node -> node.contains(FIELD_MARK)).collect(Collectors.joining(" "));
  }
}
