package org.cfmatrix.spark.matrix;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** The blocks with their halos, ready for products. */
public final class BlockMatrix {
  /** A round reaches one block further. */
  private static final int MOST_ROUNDS = 4;

  public final JavaRDD<Block> blocks;
  public final JavaRDD<Outbox> outboxes;
  public final Survey survey;
  public final Storage storage;
  public final boolean complexMatrix;
  public final boolean complexVector;

  /** The steps of a recurrence that fit in one stage. */
  public final int depth;

  /** Runs a few jobs, and releases the partitioned rows. */
  public BlockMatrix(Partitioned parts, Survey survey, Storage storage) {
    this.survey = survey;
    this.storage = storage;
    complexMatrix = parts.complexMatrix;
    complexVector = parts.complexVector;
    RowRanges ranges = parts.ranges;
    List<JavaRDD<Halo>> rounds = new ArrayList<>();
    JavaRDD<Halo> halos = storage.cache(parts.rows.map(own -> new Halo(own, ranges)));
    int reached = 0;
    while (true) {
      rounds.add(halos);
      // The least of these is odd only if all the shallowest halos may deepen.
      int least =
          Collections.min(halos.map(h -> 2 * h.depth() + (h.mayDeepen() ? 1 : 0)).collect());
      boolean gained = least / 2 > reached;
      reached = least / 2;
      if (least % 2 == 0 || !gained || rounds.size() > MOST_ROUNDS) {
        break;
      }
      halos = storage.cache(deepened(halos, parts.rows));
    }
    depth = reached;
    blocks = storage.cache(blocks(parts.rows, halos, depth, survey.exponent()));
    outboxes = storage.cache(outboxes(parts.rows, halos, depth));
    blocks.zip(outboxes).count();
    storage.release(parts.rows);
    rounds.forEach(storage::release);
  }

  private static JavaRDD<Halo> deepened(JavaRDD<Halo> halos, JavaRDD<OwnRows> rows) {
    int count = rows.getNumPartitions();
    JavaPairRDD<Integer, Halo.Reply> replies =
        rows.zip(Shuffle.deliver(halos.flatMapToPair(Halo::requests), count))
            .flatMapToPair(
                pair ->
                    pair._2().stream()
                        .map(request -> new Tuple2<>(request.block, request.answer(pair._1())))
                        .iterator());
    return halos.zip(Shuffle.deliver(replies, count)).map(pair -> new Halo(pair._1(), pair._2()));
  }

  private static JavaRDD<Block> blocks(
      JavaRDD<OwnRows> rows, JavaRDD<Halo> halos, int depth, int exponent) {
    return rows.zip(halos).map(pair -> new Block(pair._1(), pair._2(), depth, exponent));
  }

  private static JavaRDD<Outbox> outboxes(JavaRDD<OwnRows> rows, JavaRDD<Halo> halos, int depth) {
    JavaPairRDD<Integer, Outbox.Subscription> subscriptions =
        halos.flatMapToPair(halo -> halo.subscriptions(depth));
    return rows.zip(Shuffle.deliver(subscriptions, rows.getNumPartitions()))
        .map(pair -> new Outbox(pair._1(), pair._2()));
  }
}
