package dev.weft.scala

import java.{util => ju}

import scala.collection.AbstractIterator
import scala.collection.mutable
import scala.reflect.ClassTag

/** Between Scala's collections and Java's. The library's own converters moved in 2.13. */
object Converters {
  private final class FromJava[T](val source: ju.Iterator[T]) extends AbstractIterator[T] {
    override def hasNext: Boolean = source.hasNext

    override def next(): T = source.next()
  }

  private final class FromScala[T](source: Iterator[T]) extends ju.Iterator[T] {
    override def hasNext: Boolean = source.hasNext

    override def next(): T = source.next()
  }

  def scalaIterator[T](source: ju.Iterator[T]): Iterator[T] = new FromJava(source)

  def javaIterator[T](source: Iterator[T]): ju.Iterator[T] = source match {
    case null =>
      throw new NullPointerException("The function returned null. Return Iterator.empty instead.")
    case wrapper: FromJava[_] => wrapper.source.asInstanceOf[ju.Iterator[T]]
    case _                    => new FromScala(source)
  }

  def javaList[T](items: Iterable[T]): ju.List[T] = {
    val list = new ju.ArrayList[T]
    items.foreach(list.add)
    list
  }

  def javaMap[K, V](entries: Iterable[(K, V)]): ju.Map[K, V] = {
    val map = new ju.HashMap[K, V]
    entries.foreach { case (key, value) => map.put(key, value) }
    map
  }

  def listOf[T](items: java.lang.Iterable[T]): List[T] = scalaIterator(items.iterator).toList

  def arrayOf[T: ClassTag](items: ju.Iterator[T]): Array[T] = {
    val array = mutable.ArrayBuilder.make[T]
    while (items.hasNext) array += items.next()
    array.result()
  }

  def mapOf[K, V](map: ju.Map[K, V]): Map[K, V] =
    scalaIterator(map.entrySet.iterator).map(entry => (entry.getKey, entry.getValue)).toMap

  /** The tag that Spark gives the records of a Java RDD. */
  def anyTag[T]: ClassTag[T] = ClassTag.AnyRef.asInstanceOf[ClassTag[T]]
}
