package org.cfmatrix.spark.matrix;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;

/** Messages between blocks. Block k is the one element of partition k in every RDD here. */
public final class Shuffle {
  private Shuffle() {}

  /**
   * For each block, the messages that bear its number, in any order. The mapping also hides where
   * the shuffle would like its readers to run: they have to run where their block is.
   */
  public static <M> JavaRDD<List<M>> deliver(JavaPairRDD<Integer, M> messages, int blocks) {
    return messages
        .partitionBy(new HashPartitioner(blocks))
        .mapPartitions(
            received -> {
              List<M> inbox = new ArrayList<>();
              received.forEachRemaining(message -> inbox.add(message._2()));
              return Collections.singletonList(inbox).iterator();
            });
  }
}
