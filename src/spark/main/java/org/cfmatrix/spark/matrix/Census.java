package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The number of entries, and a bounded sample of their rows. An entry is sampled if its hash starts
 * with enough zeros, so the sample does not depend on how the dataset is ordered or partitioned.
 */
final class Census implements Serializable {
  private static final long serialVersionUID = 1;

  long count;
  boolean complexMatrix;
  boolean complexVector;
  @Nullable String fault;

  private final int capacity;
  private long[] rows = new long[0];
  private byte[] levels = new byte[0];
  private int sampled;
  private int leastLevel;

  private Census(int capacity) {
    this.capacity = capacity;
  }

  /** Takes one pass, and samples between half the capacity and all of it. */
  static Census of(JavaRDD<Entries> batches, int capacity) {
    return batches.treeAggregate(new Census(capacity), Census::add, Census::merge);
  }

  private Census add(Entries batch) {
    count += batch.size;
    complexMatrix |= !batch.ofVector && batch.isComplex();
    complexVector |= batch.ofVector && batch.isComplex();
    note(batch.fault);
    for (int at = 0; at < batch.size; at++) {
      long hash = Hash.of(batch.rows[at], batch.columns[at]);
      sample(batch.rows[at], Long.numberOfLeadingZeros(hash));
    }
    return this;
  }

  private Census merge(Census other) {
    count += other.count;
    complexMatrix |= other.complexMatrix;
    complexVector |= other.complexVector;
    note(other.fault);
    raiseLevel(other.leastLevel);
    for (int i = 0; i < other.sampled; i++) {
      sample(other.rows[i], other.levels[i]);
    }
    return this;
  }

  private void note(@Nullable String other) {
    fault = fault == null || (other != null && other.compareTo(fault) < 0) ? other : fault;
  }

  private void sample(long row, int level) {
    if (level < leastLevel) {
      return;
    }
    if (sampled == rows.length) {
      rows = Arrays.copyOf(rows, Math.min(2 * sampled + 64, capacity + 1));
      levels = Arrays.copyOf(levels, rows.length);
    }
    rows[sampled] = row;
    levels[sampled++] = (byte) level;
    while (sampled > capacity) {
      raiseLevel(leastLevel + 1);
    }
  }

  private void raiseLevel(int level) {
    leastLevel = Math.max(leastLevel, level);
    int kept = 0;
    for (int i = 0; i < sampled; i++) {
      if (levels[i] >= leastLevel) {
        rows[kept] = rows[i];
        levels[kept++] = levels[i];
      }
    }
    sampled = kept;
  }

  /** At most so many ranges, none empty, with about equally many entries. */
  RowRanges split(int blocks) {
    long[] sorted = Arrays.stream(rows, 0, sampled).sorted().toArray();
    return new RowRanges(
        IntStream.range(1, sampled == 0 ? 0 : Math.min(blocks, sampled))
            .mapToLong(k -> sorted[(int) ((long) k * sampled / Math.min(blocks, sampled))])
            .filter(row -> row > sorted[0])
            .distinct()
            .toArray());
  }
}
