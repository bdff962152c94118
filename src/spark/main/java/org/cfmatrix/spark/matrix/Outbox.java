package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.cfmatrix.dense.Vec;
import scala.Tuple2;

/** Which entries of a block's vectors the other blocks read. It is small, unlike the block. */
public final class Outbox implements Serializable {
  private static final long serialVersionUID = 1;

  private final int block;
  private final int[] readers;

  /** For each reader, the rows by layer, and how many of them are in its first k layers. */
  private final int[][] rows;

  private final int[][] counts;

  /** The labels of the rows in each reader's first layer. */
  private final long[][] labels;

  static final class Subscription implements Serializable {
    private static final long serialVersionUID = 1;

    private final int reader;
    private final long[] labels;
    private final int[] counts;

    Subscription(int reader, long[] labels, int[] counts) {
      this.reader = reader;
      this.labels = labels;
      this.counts = counts;
    }
  }

  /** Entries of some vectors, on their way to a reader. */
  public static final class Message implements Serializable {
    private static final long serialVersionUID = 1;

    final int owner;

    /** By vector, part and place. */
    final double[][][] values;

    private Message(int owner, List<Vec> vectors) {
      this.owner = owner;
      values = Slice.arraysOf(vectors);
    }
  }

  Outbox(OwnRows own, List<Subscription> subscriptions) {
    block = own.block;
    readers = subscriptions.stream().mapToInt(s -> s.reader).toArray();
    counts = subscriptions.stream().map(s -> s.counts).toArray(int[][]::new);
    labels =
        subscriptions.stream()
            .map(s -> Arrays.copyOf(s.labels, s.counts[1]))
            .toArray(long[][]::new);
    rows =
        subscriptions.stream()
            .map(s -> Arrays.stream(s.labels).mapToInt(l -> own.rowOf(l) - own.from).toArray())
            .toArray(int[][]::new);
  }

  /**
   * What the readers need for so many steps.
   *
   * @param values takes some own rows and the labels of those in the first layer, and returns the
   *     vectors to send on them
   */
  public Iterator<Tuple2<Integer, Message>> messages(
      int steps, BiFunction<int[], IntToLongFunction, List<Vec>> values) {
    return IntStream.range(0, readers.length)
        .filter(i -> counts[i][steps] > 0)
        .mapToObj(
            i -> {
              List<Vec> sent =
                  values.apply(Arrays.copyOf(rows[i], counts[i][steps]), k -> labels[i][k]);
              return new Tuple2<>(readers[i], new Message(block, sent));
            })
        .iterator();
  }
}
