package org.cfmatrix.spark.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.market.Header;
import org.cfmatrix.market.Lines;

/**
 * Cuts a Matrix Market file into splits. It counts their lines first, because a task must know
 * where it is in the file: to name a bad line, and to place the entries of an array.
 */
final class Splitter {
  /** Below this many bytes, a further task costs more than it saves. */
  private static final long SMALLEST = 4 << 20;

  private Splitter() {}

  static List<Split> split(SparkSession spark, Location file, Header header) throws IOException {
    List<Split> splits = new ArrayList<>();
    long start;
    try (FileLines head = new FileLines(file, Split.WHOLE)) {
      if (!head.seekable) {
        splits.add(Split.WHOLE);
        return splits;
      }
      head.skipTo(header.lines);
      start = head.position();
    }
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    long length = file.fileSystem().getFileStatus(file.path()).getLen();
    long share = Math.max(SMALLEST, length / context.defaultParallelism() + 1);
    long size = Math.max(1, Math.min(share, spark.sessionState().conf().filesMaxPartitionBytes()));

    List<Split> allButLast = new ArrayList<>();
    for (; length - start > size; start += size) {
      allButLast.add(new Split(start, start + size, 0, 0));
    }
    List<long[]> counts =
        allButLast.isEmpty()
            ? Collections.emptyList()
            : context.parallelize(allButLast, allButLast.size()).map(s -> count(file, s)).collect();

    long lines = header.lines;
    long entries = 0;
    for (int k = 0; k < counts.size(); k++) {
      splits.add(new Split(allButLast.get(k).start, allButLast.get(k).end, lines, entries));
      lines += counts.get(k)[0];
      entries += counts.get(k)[1];
    }
    splits.add(new Split(start, Long.MAX_VALUE, lines, entries));
    return splits;
  }

  /** Returns the numbers of lines and of entries. */
  private static long[] count(Location file, Split split) throws IOException {
    try (Lines lines = new FileLines(file, split)) {
      long entries = lines.countEntries();
      return new long[] {lines.number(), entries};
    }
  }
}
