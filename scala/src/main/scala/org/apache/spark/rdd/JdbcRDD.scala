package org.apache.spark.rdd

import java.sql.{Connection, ResultSet}

import scala.reflect.ClassTag

import dev.weft.operations.{BoundNode, Inputs}
import dev.weft.scala.Converters.anyTag
import dev.weft.scala.Functions.Unary
import org.apache.spark.SparkContext
import org.apache.spark.api.java.function.{Function, Function0}
import org.apache.spark.api.java.{JavaRDD, JavaSparkContext}

/** A query's rows. The query has two `?`, which get each partition's least and greatest key. */
final class JdbcRDD[T: ClassTag](
    sc: SparkContext,
    getConnection: () => Connection,
    sql: String,
    lowerBound: Long,
    upperBound: Long,
    numPartitions: Int,
    mapRow: ResultSet => T = JdbcRDD.resultSetToObjectArray _
) extends EngineRDD[T](sc) {
  override private[rdd] def makeWeftNode(): BoundNode[T] = Inputs.jdbc(
    sparkContext.weftContext.driver,
    new JdbcRDD.Connect(getConnection),
    sql,
    lowerBound,
    upperBound,
    numPartitions,
    new Unary(mapRow)
  )
}

object JdbcRDD {

  /** Opens a connection on an executor. */
  trait ConnectionFactory extends Serializable {
    @throws[Exception]
    def getConnection: Connection
  }

  private final class Connect(open: () => Connection) extends Function0[Connection] {
    override def call(): Connection = open()
  }

  def resultSetToObjectArray(rs: ResultSet): Array[Object] =
    Array.tabulate[Object](rs.getMetaData.getColumnCount)(column => rs.getObject(column + 1))

  def create[T](
      sc: JavaSparkContext,
      connectionFactory: ConnectionFactory,
      sql: String,
      lowerBound: Long,
      upperBound: Long,
      numPartitions: Int,
      mapRow: Function[ResultSet, T]
  ): JavaRDD[T] = new JdbcRDD[T](
    sc.sc,
    () => connectionFactory.getConnection,
    sql,
    lowerBound,
    upperBound,
    numPartitions,
    (row: ResultSet) => mapRow.call(row)
  )(anyTag).toJavaRDD()

  def create(
      sc: JavaSparkContext,
      connectionFactory: ConnectionFactory,
      sql: String,
      lowerBound: Long,
      upperBound: Long,
      numPartitions: Int
  ): JavaRDD[Array[Object]] =
    create(
      sc,
      connectionFactory,
      sql,
      lowerBound,
      upperBound,
      numPartitions,
      new Unary(resultSetToObjectArray)
    )
}
