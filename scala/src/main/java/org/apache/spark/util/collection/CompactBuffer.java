package org.apache.spark.util.collection;

import dev.weft.scala.GroupSeq;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A group as Spark writes it into an object file. It is a record because those are read whatever
 * their serialVersionUID, which differs between Spark's releases. The names are the stream's.
 */
@SuppressWarnings("serial")
record CompactBuffer(
    Object element0,
    Object element1,
    Object otherElements,
    int org$apache$spark$util$collection$CompactBuffer$$curSize)
    implements Serializable {

  private Object readResolve() {
    int size = org$apache$spark$util$collection$CompactBuffer$$curSize;
    List<Object> values = new ArrayList<>(Arrays.asList(element0, element1));
    for (int i = 2; i < size; i++) {
      values.add(Array.get(otherElements, i - 2));
    }
    return new GroupSeq<>(new ArrayList<>(values.subList(0, size)));
  }
}
