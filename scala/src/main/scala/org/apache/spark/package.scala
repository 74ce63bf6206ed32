package org.apache

package object spark {

  /** The release whose API this is. */
  val SPARK_VERSION: String = dev.weft.api.SparkContext.SPARK_VERSION

  val SPARK_VERSION_SHORT: String = SPARK_VERSION
}
