package org.cfmatrix.spark.io;

import java.util.Collections;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.sql.SparkSession;

/** Keeps serial work on large files away from the driver. */
final class Tasks {
  private Tasks() {}

  static <T> T runOne(SparkSession spark, Function0<T> work) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(Collections.singletonList(0), 1)
        .map(unused -> work.call())
        .first();
  }
}
