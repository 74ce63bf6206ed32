package scalatour

import java.lang.invoke.MethodType
import java.lang.reflect.{Constructor, Executable, Method}

import scala.reflect.runtime.universe._

/** Prints the members that Scala lets a program use of some of Spark's classes, as the JVM names
  * them. The class files alone cannot tell, since `private[spark]` is public there.
  */
object Surface {
  private val mirror = runtimeMirror(getClass.getClassLoader)

  def main(names: Array[String]): Unit =
    for (name <- names; kind = Class.forName(name, false, getClass.getClassLoader)) {
      val open =
        mirror.classSymbol(kind).info.decls.toList.filter(_.isMethod).map(_.asMethod).filter {
          method =>
            !method.isPrivate && (method.privateWithin == NoSymbol || method.isProtected)
        }
      val shapes =
        open.map(method => (method.name.encodedName.toString, method.paramLists.flatten.size)).toSet
      val members: Seq[Executable] = kind.getDeclaredMethods.toList ++ kind.getConstructors
      for (member <- members if !member.isSynthetic) member match {
        case method: Method if shapes((method.getName, method.getParameterCount)) =>
          show(name, method.getName, method.getReturnType, method)
        case made: Constructor[_]
            if shapes(("$lessinit$greater", made.getParameterCount)) ||
              shapes(("<init>", made.getParameterCount)) =>
          show(name, "<init>", Void.TYPE, made)
        case _ =>
      }
    }

  private def show(owner: String, name: String, result: Class[_], member: Executable): Unit = {
    val descriptor =
      MethodType.methodType(result, member.getParameterTypes).toMethodDescriptorString
    println(s"> $owner $name $descriptor")
  }
}
