package org.cfmatrix.spark.io;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.cfmatrix.market.EntryParser;
import org.cfmatrix.market.Header;
import org.cfmatrix.market.Header.Field;
import org.cfmatrix.market.Summary;

/** Consecutive entries of a Matrix Market file, parsed. Spark stores arrays faster than rows. */
final class Chunk implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Small enough that no array is a humongous object for the garbage collector. */
  private static final int CAPACITY = 1 << 14;

  final long[] rows;
  final long[] columns;
  final double[] real;

  /** Empty unless the file is complex. */
  final double[] imaginary;

  /** Of the split, up to the end of this chunk. */
  final Summary summary;

  private Chunk(EntryParser parser, boolean complex) throws IOException {
    long[] i = new long[CAPACITY];
    long[] j = new long[CAPACITY];
    double[] x = new double[CAPACITY];
    double[] y = new double[CAPACITY];
    int size = 0;
    for (; size < CAPACITY && parser.next(); size++) {
      i[size] = parser.row;
      j[size] = parser.column;
      x[size] = parser.real;
      y[size] = parser.imaginary;
    }
    rows = Arrays.copyOf(i, size);
    columns = Arrays.copyOf(j, size);
    real = Arrays.copyOf(x, size);
    imaginary = Arrays.copyOf(y, complex ? size : 0);
    summary = parser.summary();
  }

  /** Parses a split as its chunks are asked for. There is at least one. */
  static Iterator<Chunk> parse(Location file, Header header, Split split) throws IOException {
    EntryParser parser = split.parser(file, header);
    return new Iterator<Chunk>() {
      private boolean more = true;

      @Override
      public boolean hasNext() {
        return more;
      }

      @Override
      public Chunk next() {
        if (!more) {
          throw new NoSuchElementException();
        }
        try {
          Chunk chunk = new Chunk(parser, header.field == Field.COMPLEX);
          more = chunk.rows.length == CAPACITY;
          return chunk;
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }
}
