package org.cfmatrix.bridge;

import java.util.Arrays;
import org.cfmatrix.Columns;
import org.cfmatrix.PreparedFunction;
import org.cfmatrix.Result;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * Counts the products of a host's small operator, and after many of them keeps its matrix. A
 * product with that is returned only if the errors of the columns prove it within the tolerance.
 */
public final class KeptMatrix {
  /** Beyond this order the matrix takes megabytes, and the host's share of a product is small. */
  private static final int LARGEST = 512;

  /** The matrix is formed after so many products, and one more for every few rows. */
  private static final int LEAST_PRODUCTS = 16;

  private static final int ROWS_PER_PRODUCT = 4;

  /** A smaller result may have lost digits to underflow. */
  private static final double UNDERFLOW = 1e-280;

  // The bits of an index among the relatives.
  private static final int INVERTED = 1;
  private static final int TRANSPOSED = 2;
  private static final int CONJUGATED = 4;

  private final PreparedFunction function;
  private final double tolerance;

  /** The inverse, transposed and conjugated operators, which the host may make anew in each step. */
  private final @Nullable KeptMatrix[] relatives;

  private final int index;
  private long products;
  private @Nullable DenseMatrix matrix;

  /** For each column, a bound on its error and on the rounding of its share of a product. */
  private double[] errors = new double[0];

  /**
   * Starts counting for an operator of a stored matrix; null unless its order suits.
   *
   * @param tolerance the one it was prepared with, or 0 for the default
   */
  public static @Nullable KeptMatrix of(PreparedFunction function, double tolerance) {
    // A single number would cross as a scalar.
    if (function.size() < 2 || function.size() > LARGEST) {
      return null;
    }
    KeptMatrix[] relatives = new KeptMatrix[2 * CONJUGATED];
    double given = tolerance > 0 ? tolerance : new Settings().tolerance;
    relatives[0] = new KeptMatrix(function, given, relatives, 0);
    return relatives[0];
  }

  private KeptMatrix(
      PreparedFunction function, double tolerance, @Nullable KeptMatrix[] relatives, int index) {
    this.function = function;
    this.tolerance = tolerance;
    this.relatives = relatives;
    this.index = index;
  }

  public KeptMatrix inverse() {
    return relative(INVERTED, function.inverse());
  }

  public KeptMatrix transpose() {
    return relative(TRANSPOSED, function.transpose());
  }

  public KeptMatrix adjoint() {
    return relative(TRANSPOSED | CONJUGATED, function.adjoint());
  }

  private KeptMatrix relative(int turn, PreparedFunction turned) {
    KeptMatrix relative = relatives[index ^ turn];
    if (relative == null) {
      relative = new KeptMatrix(turned, tolerance, relatives, index ^ turn);
      relatives[index ^ turn] = relative;
    }
    return relative;
  }

  /** Counts a product that takes the ordinary way. Once, it returns the job that forms the matrix. */
  public synchronized @Nullable Job countProduct() {
    boolean due = ++products == LEAST_PRODUCTS + function.size() / ROWS_PER_PRODUCT;
    return due ? new Job(listener -> form()) : null;
  }

  /**
   * Multiplies by a vector. A complex one, in or out, has its imaginary parts below its real ones.
   *
   * @return null if the product has to take the ordinary way
   */
  public synchronized double @Nullable [] multiply(double[] stacked) {
    if (matrix == null) {
      return null;
    }
    int size = function.size();
    double[] im = stacked.length > size ? Arrays.copyOfRange(stacked, size, 2 * size) : null;
    Vec v = Vec.wrap(Arrays.copyOf(stacked, size), im);
    double error = 0;
    for (int j = 0; j < size; j++) {
      error += errors[j] * v.modulus(j);
    }
    Vec y = matrix.times(v);
    double norm = y.norm();
    if (!(error <= tolerance * norm && norm > UNDERFLOW && norm < 1 / UNDERFLOW)) {
      return null;
    }
    double[] result = Arrays.copyOf(y.re(), size * y.partCount());
    if (y.isComplex()) {
      System.arraycopy(y.part(1), 0, result, size, size);
    }
    return result;
  }

  /** A column that fails is no error of the caller's, whose vectors may have no weight there. */
  private KeptMatrix form() {
    int size = function.size();
    try {
      Heap.require(6.0 * Double.BYTES * size * size, "The matrix of the operator");
      double[][] identity = new double[size][size];
      for (int j = 0; j < size; j++) {
        identity[j][j] = 1;
      }
      Result result = function.solve(Columns.adopt(identity, null));
      if (result.converged()) {
        keep(result.value(), result.errorEstimate());
      }
    } catch (CFMatrixException e) {
      Interruption.check();
    }
    return this;
  }

  private synchronized void keep(Columns value, double errorEstimate) {
    int size = value.rows();
    DenseMatrix whole =
        DenseMatrix.ofColumns(
            size, j -> Vec.wrap(value.real(j), value.isReal() ? null : value.imaginary(j)));
    double share = errorEstimate + (2 + Math.sqrt(size)) * Scalars.EPSILON;
    errors = Arrays.stream(whole.columnNorms()).map(x -> share * x + Double.MIN_NORMAL).toArray();
    matrix = whole;
  }
}
