package org.cfmatrix.spark.matrix;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.serializer.JavaSerializer;

/** Messages between blocks. Block k is the one element of partition k in every RDD here. */
public final class Shuffle {
  private Shuffle() {}

  /**
   * For each block, the messages that bear its number, in any order. The mapping also hides where
   * the shuffle would like its readers to run: they have to run where their block is.
   */
  public static <M> JavaRDD<List<M>> deliver(JavaPairRDD<Integer, M> messages, int blocks) {
    return send(messages, blocks)
        .mapPartitions(
            received -> {
              List<M> inbox = new ArrayList<>();
              received.forEachRemaining(inbox::add);
              return Collections.singletonList(inbox).iterator();
            });
  }

  /** Partition k gets the messages for block k. */
  static <M> JavaRDD<M> send(JavaPairRDD<Integer, M> messages, int blocks) {
    JavaPairRDD<Integer, M> shuffled = messages.partitionBy(new HashPartitioner(blocks));
    // By default each of a task's streams, one for each block, holds on to its last 100 messages.
    SparkConf forgetful = new SparkConf(false).set("spark.serializer.objectStreamReset", "1");
    ((ShuffledRDD<?, ?, ?>) shuffled.rdd()).setSerializer(new JavaSerializer(forgetful));
    return shuffled.values();
  }
}
