package dev.weft.scala

import dev.weft.operator.{Ordering => KeyOrder}

/** Tells the engine when an ordering is the natural one, which it sorts by as bytes. */
object Orderings {
  private val Scalars =
    "scala\\.math\\.Ordering\\$(Int|Long|String|Short|Byte|Char|Boolean|(Deprecated)?(Double|Float)(\\$Total)?(Ordering)?)\\$"

  /** For sorting, where a reversed ordering is only a direction. */
  def forSorting[K](ordering: Ordering[K], ascending: Boolean): KeyOrder[K] =
    if (isReversed(ordering) && isNatural(ordering.reverse)) new KeyOrder[K](null, !ascending)
    else forRanges(ordering, ascending)

  /** For partitions' bounds, which lie elsewhere if only the direction is reversed. */
  def forRanges[K](ordering: Ordering[K], ascending: Boolean): KeyOrder[K] =
    new KeyOrder[K](if (isNatural(ordering)) null else ordering, ascending)

  private def isReversed(ordering: AnyRef) =
    ordering.getClass.getName == "scala.math.Ordering$Reverse"

  private def isNatural(ordering: AnyRef): Boolean = {
    val kind = ordering.getClass
    kind.getName.matches(Scalars) ||
    (kind.getName.matches("scala\\.math\\.Ordering\\$Tuple[2-9]Ordering") &&
      kind.getDeclaredFields.filter(_.getType == classOf[Ordering[_]]).forall { field =>
        field.setAccessible(true)
        isNatural(field.get(ordering))
      })
  }
}
