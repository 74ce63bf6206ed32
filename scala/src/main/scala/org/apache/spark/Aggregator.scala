package org.apache.spark

/** How the values of one key fold into a combiner, for `ShuffledRDD`. */
case class Aggregator[K, V, C](
    createCombiner: V => C,
    mergeValue: (C, V) => C,
    mergeCombiners: (C, C) => C
)
