package scalatour

import scala.util.Random

import org.apache.spark.graphx.{Graph, PartitionStrategy}
import org.apache.spark.{SparkConf, SparkContext}

/** Runs the algorithms of Spark's GraphX jar. */
object Graphs {
  def main(args: Array[String]): Unit = {
    val sc = new SparkContext(
      new SparkConf().setAppName("graphs").set("spark.graphx.pregel.checkpointInterval", "2")
    )
    try {
      sc.setCheckpointDir(args(0))
      val random = new Random(1)
      val links = Seq.fill(900)((random.nextInt(150).toLong, random.nextInt(150).toLong)) ++
        (200L to 204L).map(id => (id, id + 1))
      val graph = Graph
        .fromEdgeTuples(sc.parallelize(links, 3), 1)
        .partitionBy(PartitionStrategy.EdgePartition2D)
      def show[T](name: String, values: Array[(Long, T)]) = println(
        s"> $name: ${values.sortBy(_._1).mkString}"
      )
      show(
        "ranks",
        graph
          .staticPageRank(3)
          .vertices
          .map { case (id, rank) => (id, math.round(rank * 1e9)) }
          .collect()
      )
      show("components", graph.connectedComponents().vertices.collect())
      show("triangles", graph.triangleCount().vertices.collect())
    } finally sc.stop()
  }
}
