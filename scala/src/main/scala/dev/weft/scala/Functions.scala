package dev.weft.scala

import java.{lang => jl, util => ju}

import dev.weft.core.Adapter
import dev.weft.operator.{Group, OuterSide}
import dev.weft.scala.Converters.{javaIterator, scalaIterator}
import dev.weft.scala.Versioned.Once
import org.apache.spark.api.java.function.{FlatMapFunction, Function, Function2, VoidFunction}

/** Scala's functions as the engine calls them. They are classes, since the first use of a lambda
  * takes milliseconds in each process.
  */
object Functions {
  final class Unary[T, U](f: T => U) extends Function[T, U] with Adapter {
    override def call(record: T): U = f(record)
  }

  final class Binary[A, B, R](f: (A, B) => R) extends Function2[A, B, R] with Adapter {
    override def call(a: A, b: B): R = f(a, b)
  }

  final class Test[T](f: T => Boolean) extends Function[T, jl.Boolean] with Adapter {
    override def call(record: T): jl.Boolean = jl.Boolean.valueOf(f(record))
  }

  final class Flat[T, U](f: T => Once[U]) extends FlatMapFunction[T, U] with Adapter {
    override def call(record: T): ju.Iterator[U] = javaIterator(Versioned.iteratorOf(f(record)))
  }

  final class Effect[T](f: T => Unit) extends VoidFunction[T] with Adapter {
    override def call(record: T): Unit = f(record)
  }

  final class OfPartition[T, U](f: Iterator[T] => Iterator[U])
      extends FlatMapFunction[ju.Iterator[T], U]
      with Adapter {
    override def call(records: ju.Iterator[T]): ju.Iterator[U] =
      javaIterator(f(scalaIterator(records)))
  }

  /** For a partition with its number or its split. */
  final class OfPartitionWith[A, T, U](f: (A, Iterator[T]) => Iterator[U])
      extends Function2[A, ju.Iterator[T], ju.Iterator[U]]
      with Adapter {
    override def call(about: A, records: ju.Iterator[T]): ju.Iterator[U] =
      javaIterator(f(about, scalaIterator(records)))
  }

  /** The partitions that are zipped together. */
  final class Zipped(inputs: ju.List[ju.Iterator[AnyRef]]) {
    def apply[T](index: Int): Iterator[T] =
      scalaIterator(inputs.get(index)).asInstanceOf[Iterator[T]]
  }

  final class OfInputs[V](f: Zipped => Iterator[V])
      extends FlatMapFunction[ju.List[ju.Iterator[AnyRef]], V]
      with Adapter {
    override def call(inputs: ju.List[ju.Iterator[AnyRef]]): ju.Iterator[V] =
      javaIterator(f(new Zipped(inputs)))
  }

  /** Gives a key with its one group, or with a tuple of groups if there are several parents. */
  final class Groups[K, G] extends Function[Group, (K, G)] with Adapter {
    override def call(group: Group): (K, G) = {
      def side(index: Int) = new GroupSeq(group.sides.get(index))
      val groups: AnyRef = group.sides.size match {
        case 1 => side(0)
        case 2 => (side(0), side(1))
        case 3 => (side(0), side(1), side(2))
        case _ => (side(0), side(1), side(2), side(3))
      }
      (group.key.asInstanceOf[K], groups.asInstanceOf[G])
    }
  }

  final class AsOption extends OuterSide with Adapter {
    override def of(present: Boolean, value: AnyRef): AnyRef = if (present) Some(value) else None
  }
}
