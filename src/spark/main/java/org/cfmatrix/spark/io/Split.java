package org.cfmatrix.spark.io;

import java.io.IOException;
import java.io.Serializable;
import org.cfmatrix.market.EntryParser;
import org.cfmatrix.market.Header;

/** The bytes of a Matrix Market file that one task parses, and how much comes before them. */
final class Split implements Serializable {
  private static final long serialVersionUID = 1L;

  static final Split WHOLE = new Split(0, Long.MAX_VALUE, 0, 0);

  final long start;

  /** Exclusive. */
  final long end;

  final long linesBefore;
  final long entriesBefore;

  Split(long start, long end, long linesBefore, long entriesBefore) {
    this.start = start;
    this.end = end;
    this.linesBefore = linesBefore;
    this.entriesBefore = entriesBefore;
  }

  /** For a task. */
  EntryParser parser(Location file, Header header) throws IOException {
    return new EntryParser(FileLines.ofTask(file, this), header, entriesBefore);
  }
}
