package dev.weft.scala

import java.math.{MathContext, RoundingMode}

import scala.collection.{immutable, mutable}
import scala.runtime.BoxedUnit

import dev.weft.core.Dialect.Composite
import dev.weft.reflect.{ClassLayout, ScalaClasses}

/** Direct writers for the classes that would otherwise need Java serialization. Tuples, `Some`,
  * case classes and the small maps and sets need none, since their fields say all.
  */
object Composites {
  private abstract class Parts(keyed: Boolean) extends Composite {
    override def isKeyed: Boolean = keyed
  }

  private final class Constant(value: => AnyRef) extends Parts(false) {
    private lazy val instance = value

    override def contentsOf(same: Any): Array[AnyRef] = Array.emptyObjectArray

    override def create(contents: Array[AnyRef]): AnyRef = instance
  }

  private final class Elements(keyed: Boolean, builder: () => mutable.Builder[AnyRef, AnyRef])
      extends Parts(keyed) {
    override def contentsOf(value: Any): Array[AnyRef] = {
      val items = value.asInstanceOf[Iterable[AnyRef]]
      val contents = new Array[AnyRef](items.size)
      items.copyToArray(contents)
      contents
    }

    override def create(contents: Array[AnyRef]): AnyRef = {
      val built = builder()
      built.sizeHint(contents.length)
      var i = 0
      while (i < contents.length) {
        built += contents(i)
        i += 1
      }
      built.result()
    }
  }

  private final class Entries(builder: () => mutable.Builder[(AnyRef, AnyRef), AnyRef])
      extends Parts(true) {
    override def contentsOf(value: Any): Array[AnyRef] = {
      val map = value.asInstanceOf[collection.Map[AnyRef, AnyRef]]
      val contents = new Array[AnyRef](2 * map.size)
      val entries = map.iterator
      var i = 0
      while (entries.hasNext) {
        val entry = entries.next()
        contents(i) = entry._1
        contents(i + 1) = entry._2
        i += 2
      }
      contents
    }

    override def create(contents: Array[AnyRef]): AnyRef = {
      val built = builder()
      built.sizeHint(contents.length / 2)
      var i = 0
      while (i < contents.length) {
        built += ((contents(i), contents(i + 1)))
        i += 2
      }
      built.result()
    }
  }

  private object Decimal extends Parts(false) {
    override def contentsOf(value: Any): Array[AnyRef] = {
      val decimal = value.asInstanceOf[BigDecimal]
      Array(decimal.bigDecimal, Int.box(decimal.mc.getPrecision), decimal.mc.getRoundingMode)
    }

    override def create(contents: Array[AnyRef]): AnyRef = new BigDecimal(
      contents(0).asInstanceOf[java.math.BigDecimal],
      new MathContext(Int.unbox(contents(1)), contents(2).asInstanceOf[RoundingMode])
    )
  }

  private object EnumerationValue extends Parts(false) {
    private val owner = classOf[Enumeration#Value].getMethod("scala$Enumeration$$outerEnum")

    override def contentsOf(value: Any): Array[AnyRef] =
      Array(owner.invoke(value), Int.box(value.asInstanceOf[Enumeration#Value].id))

    override def create(contents: Array[AnyRef]): AnyRef =
      contents(0).asInstanceOf[Enumeration](Int.unbox(contents(1)))
  }

  def of(kind: Class[_]): Option[Composite] =
    if (ScalaClasses.isSingleton(kind)) singleton(kind)
    else if (ClassLayout.of(kind).inherits("scala.Enumeration$Val")) Some(EnumerationValue)
    else if (kind.getName.startsWith("scala.")) ofLibrary(kind)
    else None

  /** The compiler gives a serializable object one hook. Any other is the program's. */
  private def singleton(kind: Class[_]): Option[Composite] = {
    val hooks = ClassLayout.of(kind).serialHooks
    if (hooks.contains("writeObject") || hooks.contains("writeExternal")) None
    else Some(new Constant(kind.getField("MODULE$").get(null)))
  }

  private def ofLibrary(kind: Class[_]): Option[Composite] = {
    def is(name: String) = ClassLayout.of(kind).inherits("scala.collection." + name)
    def exactly(name: String) = kind.getName == "scala.collection." + name
    Option(
      if (is("immutable.List")) new Elements(false, () => List.newBuilder)
      else if (is("immutable.Vector")) new Elements(false, () => Vector.newBuilder)
      else if (is("immutable.HashSet")) new Elements(true, () => immutable.HashSet.newBuilder)
      else if (is("immutable.HashMap")) new Entries(() => immutable.HashMap.newBuilder)
      else if (exactly("mutable.ArrayBuffer"))
        new Elements(false, () => mutable.ArrayBuffer.newBuilder)
      else if (exactly("mutable.ListBuffer"))
        new Elements(false, () => mutable.ListBuffer.newBuilder)
      else if (exactly("mutable.HashSet")) new Elements(true, () => mutable.HashSet.newBuilder)
      else if (exactly("mutable.HashMap")) new Entries(() => mutable.HashMap.newBuilder)
      else if (kind == classOf[BoxedUnit]) new Constant(BoxedUnit.UNIT)
      else if (kind.getName == "scala.math.BigDecimal") Decimal
      else null
    )
  }
}
