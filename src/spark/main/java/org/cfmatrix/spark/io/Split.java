package org.cfmatrix.spark.io;

import java.io.Serializable;

/** The bytes of a Matrix Market file that one task parses, and how much comes before them. */
final class Split implements Serializable {
  private static final long serialVersionUID = 1L;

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
}
