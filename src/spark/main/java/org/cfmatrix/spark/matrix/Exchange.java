package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import scala.Tuple2;

/** Brings each block a vector's entries for all labels in its rows and in its columns. */
final class Exchange {
  final JavaRDD<OwnRows> rows;
  private final JavaRDD<List<Request>> requests;

  /** An owner's labels stand side by side in a reader, from the offset on. */
  private static final class Request implements Serializable {
    private static final long serialVersionUID = 1;

    final int reader;
    final int offset;
    final long[] labels;

    Request(OwnRows reader, int offset, int count) {
      this.reader = reader.block;
      this.offset = offset;
      labels = Arrays.copyOfRange(reader.a.labels, offset, offset + count);
    }

    Tuple2<Integer, Tuple2<Integer, double[]>> answer(OwnRows own, double[] x) {
      double[] values =
          Arrays.stream(labels).mapToDouble(l -> x[own.rowOf(l) - own.from]).toArray();
      return new Tuple2<>(reader, new Tuple2<>(offset, values));
    }
  }

  Exchange(Partitioned parts) {
    rows = parts.rows;
    RowRanges ranges = parts.ranges;
    requests = Shuffle.deliver(rows.flatMapToPair(own -> requests(own, ranges)), parts.count());
  }

  private static Iterator<Tuple2<Integer, Request>> requests(OwnRows own, RowRanges ranges) {
    return ranges.placesByOwner(own.a.labels).entrySet().stream()
        .filter(owner -> owner.getKey() != own.block)
        .map(
            owner ->
                new Tuple2<>(
                    owner.getKey(), new Request(own, owner.getValue()[0], owner.getValue().length)))
        .iterator();
  }

  /** The vector holds each block's own entries; the function gets those for all its labels. */
  <T> JavaRDD<T> map(JavaRDD<double[]> vector, Function2<OwnRows, double[], T> function) {
    JavaPairRDD<OwnRows, double[]> owned = rows.zip(vector);
    JavaPairRDD<Integer, Tuple2<Integer, double[]>> replies =
        owned
            .zip(requests)
            .flatMapToPair(
                pair ->
                    pair._2().stream()
                        .map(request -> request.answer(pair._1()._1(), pair._1()._2()))
                        .iterator());
    return owned
        .zip(Shuffle.deliver(replies, rows.getNumPartitions()))
        .map(
            pair -> {
              OwnRows own = pair._1()._1();
              return function.call(own, joined(own, pair._1()._2(), pair._2()));
            });
  }

  private static double[] joined(OwnRows own, double[] x, List<Tuple2<Integer, double[]>> replies) {
    double[] all = new double[own.a.labels.length];
    System.arraycopy(x, 0, all, own.from, x.length);
    for (Tuple2<Integer, double[]> reply : replies) {
      System.arraycopy(reply._2(), 0, all, reply._1(), reply._2().length);
    }
    return all;
  }
}
