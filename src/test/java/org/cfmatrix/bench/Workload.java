package org.cfmatrix.bench;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.sparse.Compressed;

/** A benchmark problem, read from the file that problems.py writes. */
public final class Workload {
  private final Path file;
  private final String fn;
  private final int[] starts;
  private final int[] rows;
  private final double[] real;
  private final double[] imaginary;
  private final Columns v;
  private final Complex[] times;
  private final long referenceOffset;

  public Workload(Path file) throws IOException {
    this.file = file;
    try (DataInputStream in = open()) {
      int[] letters = integers(in);
      fn = new String(letters, 0, letters.length);
      starts = integers(in);
      rows = integers(in);
      real = reals(in, in.readInt());
      imaginary = reals(in, in.readInt());
      double[][] columns = new double[in.readInt() / size()][];
      for (int j = 0; j < columns.length; j++) {
        columns[j] = reals(in, size());
      }
      v = Columns.adopt(columns, null);
      double[] timesRe = reals(in, in.readInt());
      double[] timesIm = reals(in, in.readInt());
      times = new Complex[timesRe.length];
      Arrays.setAll(times, i -> Complex.ofCartesian(timesRe[i], timesIm[i]));
      referenceOffset = Files.size(file) - in.available();
    }
  }

  public int size() {
    return starts.length - 1;
  }

  public SquareMatrix matrix() {
    return SquareMatrix.adoptColumns(
        size(), starts, rows, real, imaginary.length == 0 ? null : imaginary);
  }

  /** The rows of the transpose of a real matrix. */
  Compressed transposed() {
    return new Compressed(size(), starts, rows, real, null);
  }

  /** A one-shot call, with the analysis of the matrix. */
  public Result solve(Options options) {
    return fn.equals("exp")
        ? CFMatrixFunction.expmv(matrix(), v, times, options)
        : CFMatrixFunction.solve(matrix(), v, MatrixFunction.named(fn), options);
  }

  /**
   * Reads the reference entry by entry, so that it takes none of the heap. Without one, the
   * estimate stands in.
   */
  public double error(Result result) throws IOException {
    Columns y = result.value();
    double error = 0;
    double norm = 0;
    try (DataInputStream in = open()) {
      in.skipBytes((int) referenceOffset);
      for (int part = 0; part < 2 && in.readInt() > 0; part++) {
        for (int j = 0; j < y.count(); j++) {
          for (double entry : part == 0 ? y.real(j) : y.imaginary(j)) {
            double exact = in.readDouble();
            error += (entry - exact) * (entry - exact);
            norm += exact * exact;
          }
        }
      }
    }
    return norm == 0 ? result.errorEstimate() : Math.sqrt(error / norm);
  }

  private DataInputStream open() throws IOException {
    return new DataInputStream(new BufferedInputStream(Files.newInputStream(file)));
  }

  private static int[] integers(DataInputStream in) throws IOException {
    int[] values = new int[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readInt();
    }
    return values;
  }

  private static double[] reals(DataInputStream in, int count) throws IOException {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = in.readDouble();
    }
    return values;
  }
}
