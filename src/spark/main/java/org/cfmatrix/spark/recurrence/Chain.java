package org.cfmatrix.spark.recurrence;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.spark.matrix.Block;
import org.cfmatrix.spark.matrix.BlockMatrix;
import org.cfmatrix.spark.matrix.Outbox;
import org.cfmatrix.spark.matrix.Shuffle;
import org.cfmatrix.spark.matrix.Slice;

/**
 * The states of a recurrence, each from the one before by a {@link Stage}, with a short lineage.
 */
public final class Chain implements AutoCloseable {
  /** A checkpoint costs about as much as two stages, and a failure repeats those since the last. */
  private static final int STAGES_PER_CHECKPOINT = 12;

  private final BlockMatrix matrix;
  private final Work work;

  /** The states from the last checkpoint but one; only checkpoints and the last two are kept. */
  private final List<JavaRDD<Slice>> states = new ArrayList<>();

  /** Takes over the first state. */
  public Chain(BlockMatrix matrix, JavaRDD<Slice> first, Work work) {
    this.matrix = matrix;
    this.work = work;
    states.add(matrix.storage.cache(first));
  }

  public JavaRDD<Slice> state() {
    return states.get(states.size() - 1);
  }

  /** Runs one job, and returns the sums of each block. */
  public List<double[]> advance(Stage stage) {
    work.countProducts(stage.products());
    if (states.size() > STAGES_PER_CHECKPOINT) {
      List<JavaRDD<Slice>> outdated = states.subList(0, STAGES_PER_CHECKPOINT);
      outdated.forEach(matrix.storage::release);
      outdated.clear();
    } else if (states.size() > 2) {
      matrix.storage.release(states.get(states.size() - 2));
    }
    JavaRDD<Slice> next = after(matrix.blocks, matrix.outboxes, state(), stage);
    boolean due = states.size() == STAGES_PER_CHECKPOINT;
    states.add(due ? matrix.storage.checkpoint(next) : matrix.storage.cache(next));
    return next.map(slice -> slice.sums).collect();
  }

  /** Takes back the last stage. */
  public void retreat() {
    matrix.storage.release(states.remove(states.size() - 1));
  }

  private static JavaRDD<Slice> after(
      JavaRDD<Block> blocks, JavaRDD<Outbox> outboxes, JavaRDD<Slice> state, Stage stage) {
    JavaPairRDD<Integer, Outbox.Message> messages =
        outboxes
            .zip(state)
            .flatMapToPair(
                pair ->
                    pair._1()
                        .messages(
                            stage.products(),
                            (rows, labels) -> stage.send(pair._2(), rows, labels)));
    // Spark runs a task where the first of its inputs is kept.
    return blocks
        .zip(state.zip(Shuffle.deliver(messages, blocks.getNumPartitions())))
        .map(
            inputs -> {
              try (Threads threads = new Threads(TaskContext.get().cpus())) {
                return stage.run(inputs._1(), inputs._2()._1(), inputs._2()._2(), threads);
              }
            });
  }

  @Override
  public void close() {
    states.forEach(matrix.storage::release);
  }
}
