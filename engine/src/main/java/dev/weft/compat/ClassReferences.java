package dev.weft.compat;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;

/** What a class file's constant pool names. It is much cheaper to read than the code. */
final class ClassReferences {
  private static final int CLASS = 7;
  private static final int STRING = 8;
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;

  record Member(String owner, String name, String descriptor) {}

  /** Internal names. */
  final List<String> types = new ArrayList<>();

  final List<Member> members = new ArrayList<>();
  final List<String> strings = new ArrayList<>();

  ClassReferences(ClassReader reader) {
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int i = 1; i < reader.getItemCount(); i++) {
      int at = reader.getItem(i);
      // The second slot of a long or a double has no item.
      int tag = at == 0 ? 0 : reader.readByte(at - 1);
      if (tag == CLASS) {
        String type = reader.readUTF8(at, buffer);
        if (!type.startsWith("[")) {
          types.add(type);
        }
      } else if (tag == STRING) {
        strings.add(reader.readUTF8(at, buffer));
      } else if (tag >= FIELD && tag <= INTERFACE_METHOD) {
        int nameAndType = reader.getItem(reader.readUnsignedShort(at + 2));
        members.add(
            new Member(
                reader.readClass(at, buffer),
                reader.readUTF8(nameAndType, buffer),
                reader.readUTF8(nameAndType + 2, buffer)));
      }
    }
  }
}
