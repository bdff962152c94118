package org.cfmatrix.spark.matrix;

import java.util.Collections;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.cfmatrix.error.CFMatrixException;

/** The entries of A and v, gathered into blocks of rows. */
public final class Partitioned {
  /** A smaller block is done before Spark has started the next. */
  private static final long FEWEST_ENTRIES = 100_000;

  /** Building a block takes up to 150 bytes for each entry, and Spark leaves a task 40%. */
  private static final long HEAP_PER_ENTRY = 400;

  private static final long MOST_ENTRIES = 8_000_000;

  /** With so many sampled entries for each, blocks differ in size by about a tenth. */
  private static final int SAMPLES_PER_BLOCK = 128;

  private static final int FIRST_SAMPLES = 4096;

  public final JavaRDD<OwnRows> rows;
  public final boolean complexMatrix;
  public final boolean complexVector;
  final RowRanges ranges;

  /**
   * Reads the datasets once to check and sample them. Their next use reads them again.
   *
   * @param partitions the number of blocks, or 0 to choose it
   */
  public Partitioned(Dataset<Row> a, Dataset<Row> v, int partitions, Storage storage) {
    JavaRDD<Entries> batches = Input.read(a, false).union(Input.read(v, true));
    Census census = Census.of(batches, FIRST_SAMPLES);
    if (census.fault != null) {
      throw CFMatrixException.invalidInput(census.fault);
    }
    int blocks = partitions > 0 ? partitions : blocksFor(census.count, batches.context());
    boolean enough =
        (long) blocks * SAMPLES_PER_BLOCK <= FIRST_SAMPLES || census.count <= FIRST_SAMPLES;
    ranges = (enough ? census : Census.of(batches, blocks * SAMPLES_PER_BLOCK)).split(blocks);
    complexMatrix = census.complexMatrix;
    complexVector = census.complexVector;
    rows = storage.cache(gather(batches, ranges, complexMatrix, complexVector));
  }

  /** Other rows in the same blocks. */
  Partitioned(Partitioned like, JavaRDD<OwnRows> rows) {
    this.rows = rows;
    complexMatrix = like.complexMatrix;
    complexVector = like.complexVector;
    ranges = like.ranges;
  }

  private static int blocksFor(long entries, SparkContext context) {
    int cores = context.defaultParallelism();
    int executors = Math.max(1, context.statusTracker().getExecutorInfos().length - 1);
    int sharing = Math.max(1, context.getConf().getInt("spark.executor.cores", cores / executors));
    long heap =
        context.isLocal()
            ? Runtime.getRuntime().maxMemory()
            : (long) context.executorMemory() << 20;
    return blocksFor(entries, cores, heap, sharing);
  }

  /**
   * One block where that fits, since the local library can factorise it. Otherwise a multiple of
   * the cores, so that none idles in the last round of a stage.
   *
   * @param sharing the tasks that share an executor's heap
   */
  static int blocksFor(long entries, int cores, long heap, int sharing) {
    if (entries <= Math.min(MOST_ENTRIES, heap / HEAP_PER_ENTRY)) {
      return 1;
    }
    long each = Math.min(MOST_ENTRIES, heap / sharing / HEAP_PER_ENTRY);
    long rounds = 1 + (entries - 1) / (each * cores);
    return (int) Math.min(rounds * cores, 1 + entries / Math.min(each, FEWEST_ENTRIES));
  }

  private static JavaRDD<OwnRows> gather(
      JavaRDD<Entries> batches, RowRanges ranges, boolean complexMatrix, boolean complexVector) {
    return Shuffle.send(batches.flatMapToPair(ranges::scatter), ranges.count())
        .mapPartitionsWithIndex(
            (block, received) ->
                Collections.singletonList(
                        new OwnRows(block, ranges, received, complexMatrix, complexVector))
                    .iterator(),
            false);
  }

  public int count() {
    return ranges.count();
  }

  /** The labels of each block's rows, apart from their lineage. Runs a job. */
  public JavaRDD<long[]> saveLabels(Storage storage) {
    JavaRDD<long[]> labels = storage.checkpoint(rows.map(OwnRows::labels));
    labels.count();
    return labels;
  }

  /** Runs a job. */
  public Survey survey() {
    return Survey.merge(rows.map(Survey::new).collect());
  }
}
