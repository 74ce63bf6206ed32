package scalatour

import java.lang.reflect.{Method, Proxy}
import java.sql.{Connection, DatabaseMetaData, PreparedStatement, ResultSet}

/** Answers any query with one row for each number from its first parameter to its second. */
object FakeDatabase {
  def connect(): Connection = {
    val bounds = Array(0L, 0L)
    var row = 0L
    def fake[T](kind: Class[T]): T = kind.cast(
      Proxy.newProxyInstance(
        getClass.getClassLoader,
        Array(kind),
        (_: Any, method: Method, arguments: Array[AnyRef]) =>
          method.getName match {
            case "getMetaData"      => fake(classOf[DatabaseMetaData])
            case "getURL"           => "jdbc:fake"
            case "prepareStatement" => fake(classOf[PreparedStatement])
            case "executeQuery"     => fake(classOf[ResultSet])
            case "setLong" =>
              bounds(Int.unbox(arguments(0)) - 1) = Long.unbox(arguments(1))
              row = bounds(0) - 1
              null
            case "next" =>
              row += 1
              Boolean.box(row <= bounds(1))
            case "getLong"      => Long.box(row)
            case "getFetchSize" => Int.box(0)
            case "isClosed"     => Boolean.box(false)
            case _              => null
          }
      )
    )
    fake(classOf[Connection])
  }
}
